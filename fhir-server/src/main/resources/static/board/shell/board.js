// One signed-in visit: reads the page that the address names, and draws it every second.

import { patch } from "../core/dom.js";
import { query } from "../core/fhir.js";
import { json } from "../core/http.js";
import { Changes, Refresher } from "../core/live.js";
import { setRoles } from "../core/plain.js";
import { currentRoute, href } from "../core/route.js";
import { now, setClock, setZone } from "../core/time.js";
import { pagesFor } from "../pages/index.js";
import { Plans } from "../plan/plans.js";
import { resumePush, stopPush } from "./alerts/device.js";
import { Inbox } from "./alerts/inbox.js";
import { announceChanges } from "./announcer.js";
import { frame } from "./frame.js";
import { fitWall, setWall } from "./wall.js";

/** Countdowns show seconds. */
const TICK_MS = 1_000;

/** A longer gap between ticks means that the device slept, and its stream with it. */
const SLEPT_MS = 10_000;

const ENDED = "Your session has ended. Sign in again.";

export class Board {
  #root;
  #session;
  #onEnd;
  #plans;
  #stopped = new AbortController();
  #refresher = new Refresher(() => this.#refresh());
  #changes = new Changes(() => {
    this.#refresher.soon();
    this.#inbox.soon();
  });
  #inbox = new Inbox(
    () => query("CommunicationRequest/$inbox"),
    () => this.#draw(),
    () => this.#stop(ENDED),
  );
  #ticker;
  #tickedAt = Date.now();

  /** What was last read in full: `{ address, page, pages, context, data, readAt }`. */
  #shown;

  /** Why the latest read failed, if it did. */
  #failure;

  /** `onEnd` is given the reason, unless the user signed out. */
  constructor(root, session, onEnd) {
    this.#root = root;
    this.#session = session;
    this.#onEnd = onEnd;
    this.#plans = new Plans(session.login);
  }

  start() {
    const on = (target, type, listener) =>
      target.addEventListener(type, listener, { signal: this.#stopped.signal });
    on(window, "hashchange", () => this.#hurry());
    on(window, "resize", fitWall);
    on(window, "acted", () => {
      this.#inbox.now();
      this.#hurry();
    });
    on(document, "visibilitychange", () => this.#watch());
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#watch();
    this.#inbox.start();
    // A failure shows in the Alerts dialog, as push being off.
    resumePush().catch(() => undefined);
    this.#hurry();
  }

  #stop(reason) {
    if (this.#stopped.signal.aborted) return;
    this.#stopped.abort();
    this.#changes.close();
    this.#refresher.stop();
    this.#inbox.stop(Boolean(reason));
    clearInterval(this.#ticker);
    setWall(false);
    this.#onEnd(reason);
  }

  /** A browser allows few connections to a server, so a hidden tab gives up its stream. Its inbox polls. */
  #watch() {
    if (document.hidden) this.#changes.close();
    else this.#changes.open();
  }

  #tick() {
    if (Date.now() - this.#tickedAt > SLEPT_MS) {
      this.#watch();
      this.#refresher.now();
    }
    this.#tickedAt = Date.now();
    this.#draw();
  }

  #hurry() {
    this.#refresher.now();
    this.#draw();
  }

  async #refresh() {
    const address = location.hash;
    try {
      const shown = await this.#read();
      if (address !== location.hash || this.#stopped.signal.aborted) return true;
      this.#show(shown);
    } catch (failure) {
      if (failure.status === undefined) console.error(failure);
      if (failure.status === 401) this.#stop(ENDED);
      this.#failure = failure;
      this.#draw();
    }
    return !this.#failure;
  }

  async #read() {
    const route = currentRoute();
    const [clock, context] = await Promise.all([
      json("GET", "/live/clock"),
      this.#plans.context(route.plan),
    ]);
    context.options = route.options;
    setClock(clock);
    setRoles(context.plan?.choices.all("role") ?? []);
    setZone(context.zone);
    const pages = pagesFor(context);
    const page =
      pages.find((each) => each.id === route.page) ??
      pages.find((each) => each.homeOf?.(context)) ??
      pages[0];
    return { page, pages, context, readAt: now(), data: await page.load?.(context) };
  }

  #show(shown) {
    const { page, context } = shown;
    const before = this.#shown;
    const address = href(context.plan?.id, page.id, context.options);
    if (address !== location.hash) history.replaceState(null, "", address);
    this.#refresher.gap = page.gap ?? 0;
    this.#shown = { ...shown, address: location.hash };
    this.#failure = undefined;
    announceChanges(before?.context.plan, context.plan);
    this.#draw();
    fitWall();
    if (before?.page !== page) {
      document
        .querySelector(".pages [aria-current]")
        .scrollIntoView({ inline: "center", block: "nearest" });
      scrollTo(0, 0);
      if (before) document.querySelector("main").focus({ preventScroll: true });
    }
  }

  #draw() {
    if (this.#stopped.signal.aborted) return;
    const shown = this.#shown;
    // Set here too, since a read of another plan may be under way.
    setZone(shown?.context.zone ?? "UTC");
    const title = [this.#inbox.headline, shown?.page.title, shown?.context.plan?.title, "Headroom"];
    document.title = title.filter(Boolean).join(" · ");
    setWall(Boolean(shown?.page.wall?.(shown.context)));
    patch(
      this.#root,
      frame({
        session: this.#session,
        shown,
        moving: shown?.address !== location.hash,
        failure: this.#failure,
        lost: this.#changes.lost && !document.hidden,
        alerts: this.#inbox.alerts,
        signOut: () => this.#signOut(),
      }),
    );
  }

  async #signOut() {
    await stopPush();
    await json("DELETE", "/session");
    history.replaceState(null, "", "/");
    this.#stop();
  }
}
