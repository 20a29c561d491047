// Watches the login's alerts on every page and in a hidden tab, and makes them heard.

import { alertOf } from "../../plan/alerts.js";
import { clearNotifications, notify } from "./device.js";
import { play, unblockSound } from "./sound.js";

/** @typedef {import("../../plan/alerts.js").Alert} Alert */

/** A hidden tab has no stream, so this is how late it may hear. */
const HIDDEN_GAP_MS = 3_000;

/** A shown page is told of changes; this covers a stream that has broken. */
const SHOWN_GAP_MS = 10_000;

/** Hard to ignore, with time to speak between bursts. */
const REPEAT_MS = 5_000;

/** Longer than a restart or a change of network. After it, silence must not pass for calm. */
const DEAF_MS = 60_000;

const STOPPED = { id: "stopped", title: "Alerts are not getting through", insistent: false };

export class Inbox {
  /** @type {Alert[]} */
  alerts = [];

  #source;
  #onChange;
  #onSignedOut;
  #ticker = new Worker("/board/shell/alerts/ticker.js");
  #stopped = new AbortController();
  #reading = false;
  #wanted = true;
  #askedAt = 0;
  #readAt = Date.now();
  #rangAt = 0;
  #chimeOwed = false;
  #deaf = false;

  /**
   * @param {() => Promise<any>} source gives the parts of an answer to `$inbox`
   * @param {() => void} onChange
   * @param {() => void} onSignedOut
   */
  constructor(source, onChange, onSignedOut) {
    this.#source = source;
    this.#onChange = onChange;
    this.#onSignedOut = onSignedOut;
  }

  start() {
    const { signal } = this.#stopped;
    this.#ticker.onmessage = () => this.#tick();
    for (const type of ["click", "keydown"]) addEventListener(type, unblockSound, { signal });
    // A browser does not freeze a hidden tab that holds a lock.
    navigator.locks?.request(
      "alerts",
      { mode: "shared" },
      () => new Promise((release) => signal.addEventListener("abort", release)),
    );
    this.now();
  }

  /** @param {boolean} unasked the session ended by itself, so someone may be relying on it */
  stop(unasked) {
    this.#stopped.abort();
    this.#ticker.terminate();
    if (unasked) this.#warnDeaf();
    else clearNotifications([]);
  }

  /** Something changed on the server. */
  soon() {
    this.#wanted = true;
  }

  now() {
    this.soon();
    this.#tick();
  }

  /** What the tab's title begins with, if anything. */
  get headline() {
    if (this.#deaf) return "⚠ Not live";
    return this.alerts.length > 0 && `🔔 (${this.alerts.length}) ${this.alerts[0].title}`;
  }

  #tick() {
    const gap = document.hidden ? HIDDEN_GAP_MS : SHOWN_GAP_MS;
    if (!this.#reading && (this.#wanted || Date.now() - this.#askedAt >= gap)) this.#read();
    this.#ring();
  }

  /** A sound that was blocked is played as soon as it can be. */
  #ring() {
    if (this.alerts.some((alert) => alert.insistent)) {
      this.#chimeOwed = false;
      if (Date.now() - this.#rangAt >= REPEAT_MS && play(true)) this.#rangAt = Date.now();
    } else if (this.#chimeOwed) {
      this.#chimeOwed = this.alerts.length > 0 && !play(false);
    }
  }

  async #read() {
    this.#reading = true;
    this.#wanted = false;
    this.#askedAt = Date.now();
    const answer = await this.#source().catch((failure) => ({ failure }));
    this.#reading = false;
    if (this.#stopped.signal.aborted) return;
    if (!("failure" in answer)) {
      this.#take(answer.all("alert").map(alertOf));
    } else if (answer.failure.status === 401) {
      this.#onSignedOut();
    } else if (answer.failure.status === 403) {
      // A login that may read no alert is sent none.
      this.#stopped.abort();
      this.#ticker.terminate();
    } else if (!this.#deaf && Date.now() - this.#readAt > DEAF_MS) {
      this.#warnDeaf();
    }
    this.#onChange();
  }

  /** @param {Alert[]} alerts */
  #take(alerts) {
    const known = new Set(this.alerts.map(({ id, version }) => `${id} ${version}`));
    const news = alerts.filter(({ id, version }) => !known.has(`${id} ${version}`));
    const gone = this.alerts.some(({ id }) => !alerts.some((alert) => alert.id === id));
    if (gone || this.#deaf) clearNotifications(alerts.map(({ id }) => id));
    this.alerts = alerts;
    this.#readAt = Date.now();
    this.#deaf = false;
    this.#chimeOwed ||= news.length > 0;
    news.forEach(notify);
    this.#ring();
  }

  #warnDeaf() {
    this.#deaf = true;
    play(false);
    notify(STOPPED);
  }
}
