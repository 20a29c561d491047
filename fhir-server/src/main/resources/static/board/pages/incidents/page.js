// A mass-casualty incident on one page: who is at the scene, what each ED can take, and where everyone went.

import { h } from "../../core/dom.js";
import { address, search } from "../../core/fhir.js";
import { hrefWith } from "../../core/route.js";
import { ago, when } from "../../core/time.js";
import { details } from "../../core/words.js";
import { noticesCard, readNotices } from "../../plan/notices.js";
import * as blocks from "../../ui/blocks.js";
import {
  casualtyLine,
  incidentName,
  incidentOf,
  POLLED,
  readCasualties,
  readOpenIncidents,
  stageName,
  triageName,
  triageTag,
} from "./incident.js";
import { receivingCard } from "./receiving.js";
import {
  arrivedButton,
  capacityButton,
  casualtyForm,
  changeButton,
  closeButton,
  openButton,
  sendButton,
} from "./steps.js";

/** @import { Casualty, Ed, Incident, Polled } from "./incident.js" */

const { callout, card, columns, download, empty, heading, item, items, padded, stat, table, tabs, tag } =
  /** @type {any} */ (blocks);

/** Ended incidents that are offered for review. */
const ENDED_SHOWN = 3;

/** @param {any} context */
const commands = ({ may }) => may("ems", "dispatcher", "coordinator");

export default {
  id: "incidents",
  title: "Incidents",
  icon: "alert",
  /** @param {any} context */
  shownTo: (context) => context.plan && (commands(context) || context.may("hospital")),
  /** @param {any} _ @param {{incident?: Incident}} data */
  subject: (_, { incident }) => incident?.id,

  /** @param {any} context */
  async load({ plan, options, holds }) {
    const [open, ended, notices] = await Promise.all([
      readOpenIncidents(plan),
      search("Task", {
        plan: plan.id,
        code: "incident",
        status: "completed,failed",
        _sort: "-_lastUpdated",
        _count: ENDED_SHOWN,
      }),
      readNotices(plan, holds),
    ]);
    /** @type {Incident[]} */
    const all = [...open, ...ended.map(incidentOf)];
    const incident = all.find(({ id }) => id === options.incident) ?? all.at(0);
    // The address holds the choice, or a newer incident would take the page from under its commander.
    options.incident = incident?.id;
    return { all, incident, notices, casualties: incident ? await readCasualties(incident) : [] };
  },

  /** @param {any} context @param {{all: Incident[], incident?: Incident, casualties: Casualty[], notices: any}} data */
  view(context, { all, incident, casualties, notices }) {
    const { plan, login } = context;
    const opener = commands(context) && openButton(plan);
    if (!incident)
      return [
        heading("Incidents", plan.title, opener),
        card({ title: "Mass casualties" }, empty("No incident is open.")),
      ];
    const leads = incident.open && commands(context);
    const staged = (/** @type {string} */ stage) => casualties.filter((casualty) => casualty.stage === stage);
    const silent = incident.eds.filter((ed) => !ed.answered && !ed.closed);
    return [
      heading(
        incidentName(incident),
        details(
          `Opened ${when(incident.opened)}`,
          incident.expected && `about ${incident.expected} hurt`,
          !incident.open && "ended",
        ),
        leads && closeButton(incident),
        opener,
      ),
      all.length > 1 &&
        tabs(
          "Incidents",
          all.map((each) => [
            details(incidentName(each), !each.open && "ended"),
            hrefWith({ incident: each.id }),
            each === incident,
          ]),
        ),
      incident.drill &&
        callout("info", "This is a drill. Nothing here counts in reports, or against real capacity."),
      incident.open &&
        login.facilities.map((/** @type {string} */ id) => receivingCard(plan, id, incident, casualties)),
      commands(context) &&
        h(
          "dl.stats",
          stat("At the scene", staged("at-scene").length),
          stat("On their way", staged("en-route").length),
          stat(
            "At an ED",
            staged("arrived").length,
            `${casualties.filter(({ walkIn }) => walkIn).length} walked in`,
          ),
          stat("EDs silent", silent.length, `of ${incident.eds.length}`),
        ),
      leads &&
        columns(
          [
            listCard(plan, "At the scene", staged("at-scene"), "Nobody is waiting."),
            listCard(plan, "On their way", staged("en-route"), "Nobody is on their way."),
          ],
          [
            card({ title: "Add a casualty" }, padded(casualtyForm(plan, incident))),
            noticesCard(plan, notices, context.holds),
          ],
        ),
      edsCard(incident, leads),
      everyoneCard(context, incident, casualties),
    ];
  },
};

/** @param {any} plan @param {string} title @param {Casualty[]} casualties @param {string} ifNone */
function listCard(plan, title, casualties, ifNone) {
  const entry = (/** @type {Casualty} */ casualty) =>
    item(
      {
        key: casualty.id,
        title: casualty.facilityName
          ? `Tag ${casualty.tag} → ${casualty.facilityName}`
          : `Tag ${casualty.tag}`,
        tags: triageTag(casualty.triage),
        lines: [
          details(
            casualtyLine(plan, casualty),
            `${casualty.facility ? "Sent" : "Triaged"} ${ago(casualty.since)}`,
          ),
        ],
        actions: [
          casualty.triage !== "deceased" && sendButton(casualty),
          casualty.facility && arrivedButton(casualty),
          changeButton(casualty, true),
        ],
      },
      casualty.warning && callout("bad", casualty.warning),
    );
  return card({ title, tally: casualties.length }, items(casualties.map(entry), ifNone));
}

/** @param {Incident} incident @param {boolean} leads */
function edsCard(incident, leads) {
  /** @param {Polled} triage */
  const column = (triage) => ({
    title: triageName(triage),
    cell(/** @type {Ed} */ ed) {
      const { remaining, enRoute, arrived } = ed[triage];
      const room =
        remaining === undefined
          ? incident.open && h("span.quiet", "Unknown")
          : remaining > 0
            ? `Room for ${remaining}`
            : tag(remaining ? `${-remaining} over` : "Full", remaining ? "bad" : "warn");
      return [
        room,
        h("small", details(enRoute > 0 && `${enRoute} on the way`, arrived > 0 && `${arrived} there`)),
      ];
    },
  });
  return card(
    { title: "Hospitals, nearest first" },
    table({
      rows: incident.eds,
      key: (/** @type {Ed} */ ed) => ed.id,
      columns: [
        { title: "ED", cell: (/** @type {Ed} */ ed) => [ed.name, h("small", `${ed.minutes} min`)] },
        {
          title: "Answered",
          cell: (/** @type {Ed} */ ed) =>
            ed.closed
              ? tag("Closed", "closed")
              : ed.answered
                ? when(ed.answered)
                : tag("Silent", "warn", "clock"),
        },
        ...POLLED.map(column),
        leads && { title: "", cell: (/** @type {Ed} */ ed) => capacityButton(incident, ed, "small") },
      ],
    }),
  );
}

/** @param {any} context @param {Incident} incident @param {Casualty[]} casualties */
function everyoneCard(context, incident, casualties) {
  /** @type {[string, (casualty: Casualty) => unknown][]} */
  const cells = [
    ["Tag", ({ tag }) => tag],
    ["Triage", ({ triage }) => triageTag(triage)],
    [
      "Where",
      (casualty) =>
        casualty.stage === "unaccounted" ? tag(stageName(casualty), "bad", "alert") : stageName(casualty),
    ],
    ["Hospital", (casualty) => [casualty.facilityName, h("small", casualtyLine(context.plan, casualty))]],
    ["Since", ({ since }) => when(since)],
  ];
  if (incident.open && context.may("ems", "dispatcher", "coordinator", "hospital"))
    cells.push(["", (casualty) => changeButton(casualty, commands(context))]);
  return card(
    {
      title: "Where everyone went",
      tally: casualties.length,
      aside: download("CSV", address(`Task/${incident.id}/$casualties`, { _format: "csv" })),
    },
    table({
      rows: [...casualties].sort((a, b) => a.tag.localeCompare(b.tag, "en", { numeric: true })),
      key: (/** @type {Casualty} */ casualty) => casualty.id,
      columns: cells.map(([title, cell]) => ({ title, cell })),
      ifNone: "No casualty is recorded.",
    }),
  );
}
