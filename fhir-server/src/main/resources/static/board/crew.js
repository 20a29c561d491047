// The crew's page: one mission, reached by a link whose fragment is the token. It needs no login.

import { h, patch } from "./core/dom.js";
import { parts } from "./core/fhir.js";
import { json } from "./core/http.js";
import { Refresher } from "./core/live.js";
import { count, details, label } from "./core/words.js";
import { PROGRESS, UNIT_STATUSES, careName } from "./pages/transport/choices.js";
import { alertBanners } from "./shell/alerts/banners.js";
import { Inbox } from "./shell/alerts/inbox.js";
import { blockedStripOfLink } from "./shell/alerts/setup.js";
import { alarm, brand, simulated } from "./shell/marks.js";
import { askButton, button } from "./ui/actions.js";
import { callout, card, heading, padded, tag } from "./ui/blocks.js";
import { oneOf } from "./ui/fields.js";
import { icon } from "./ui/icons.js";
import { callLink, navigateLink } from "./ui/links.js";

/** The link opens no stream, so this is how soon a crew hears that its mission was called off. */
const POLL_MS = 10_000;

let mission;
let failure;
let demo;

const call = (method, path, body) =>
  json(method, `/crew/${path}`, body, { Authorization: `Bearer ${location.hash.slice(1)}` });

const isOver = () => mission && !mission.nextSteps.length;

const inbox = new Inbox(
  async () => parts(await call("GET", "alerts")),
  () => (inbox.alerts.length ? refresher.now() : draw()),
  () => refresher.now(),
);

const refresher = new Refresher(async () => {
  try {
    demo ??= (await json("GET", "/session")).demo;
    if (!isOver()) mission = await call("GET", "mission");
    failure = undefined;
  } catch (refusal) {
    failure = refusal;
  }
  draw();
  if (isOver() || failure?.status === 401) {
    refresher.stop();
    inbox.stop(Boolean(mission) && !isOver());
  }
  return !failure;
});

async function report(path, body) {
  mission = await call("POST", path, body);
}

function draw() {
  const lost = failure && failure.status !== 401;
  const live = mission && !isOver() && failure?.status !== 401;
  document.title = details(live && inbox.headline, "Your mission", "Headroom");
  patch(document.getElementById("app"), [
    demo && simulated(),
    h("header.bar", h("div.bar-row", brand())),
    live && blockedStripOfLink(),
    live && alertBanners(inbox.alerts, undefined, ({ id }) => call("POST", `alerts/${id}`)),
    lost &&
      alarm("Connection lost.", "This may be out of date. Report by radio or phone. Trying again…"),
    h("main", h("div.page.page-crew", failure?.status === 401 ? ended() : mission && view())),
  ]);
}

function ended() {
  return h(
    "div.blank",
    { role: "alert" },
    icon("alert"),
    h("h1", "This link no longer works"),
    h(
      "p",
      "The mission may be over or called off, or the link was replaced. Call the coordinator.",
    ),
  );
}

function stop(name, { name: place, latitude, longitude, phone }) {
  return h(
    "li",
    h("small", name),
    h("strong", place),
    h("div.actions", navigateLink({ latitude, longitude }), callLink("them", phone)),
  );
}

function view() {
  const reached = PROGRESS.findIndex(([code]) => code === mission.progress);
  const step = ([progress, text], index) =>
    h(
      "li",
      { key: progress },
      index <= reached
        ? h("p.done", icon("check"), text)
        : button(text, () => report("progress", { progress }), {
            kind: index === reached + 1 && "primary",
          }),
    );
  const complete = askButton(
    "Complete mission",
    {
      look: { kind: reached === PROGRESS.length - 1 && "primary" },
      run: (values) => report("complete", values),
    },
    oneOf("unitStatus", "Your unit is now", UNIT_STATUSES, { value: "available" }),
  );
  return [
    heading(
      "Your mission",
      details(mission.unit, count(mission.patients, "patient"), careName(mission.careLevel)),
      tag(label(mission.stage), "info"),
    ),
    card(
      { title: "Route" },
      padded(
        h("ol.stops", stop("Pick up at", mission.from), stop("Take to", mission.to)),
        mission.notes.map((note) => callout("info", note)),
      ),
    ),
    isOver()
      ? callout(
          mission.stage === "completed" ? "good" : "warn",
          h("strong", `This mission is ${mission.stage}.`),
          " You can close this page.",
        )
      : card(
          { title: "Report your progress" },
          padded(h("ol.steps", PROGRESS.map(step), h("li", complete))),
        ),
  ];
}

addEventListener("acted", () => {
  inbox.now();
  refresher.now();
});
inbox.start();
addEventListener("hashchange", () => location.reload());
setInterval(() => refresher.soon(), POLL_MS);
refresher.now();
