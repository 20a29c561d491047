// The coordinator's page: requests, missions and units. A hospital sees and makes its own requests.

import { code, query, searchAll, search } from "../../core/fhir.js";
import { h } from "../../core/dom.js";
import { approvalsCard, readApprovals } from "../../plan/approvals.js";
import { command } from "../../plan/commands.js";
import { modeBanners, modeControls } from "../../plan/modes.js";
import { noticesCard, readNotices } from "../../plan/notices.js";
import { askButton } from "../../ui/actions.js";
import { card, columns, heading, stat, table } from "../../ui/blocks.js";
import { fieldRow, numberField, selectField } from "../../ui/fields.js";
import { careName, facilityChoices } from "./choices.js";
import { inQueueOrder, missionOf, missionsCard, requestButton } from "./missions.js";
import { unitOf, unitsCard } from "./units.js";

const OPEN = "requested,scheduled,waiting,awaiting-approval,assignment-pending,assigned";

const FINISHED_SHOWN = 5;

export default {
  id: "transport",
  title: "Transport",
  icon: "route",
  shownTo: ({ plan, may }) =>
    plan?.choices.transport && may("coordinator", "hospital", plan.choices.transport.approval),
  async load({ plan, may, holds }) {
    const oversees = may("coordinator", plan.choices.transport.approval);
    const missions = { plan: plan.id, code: "transport-mission" };
    const [open, finished, units, approvals, forecast, notices] = await Promise.all([
      searchAll("Task", { ...missions, "business-status": OPEN, _sort: "authored-on" }),
      search("Task", {
        ...missions,
        "business-status": "completed,cancelled",
        _sort: "-_lastUpdated",
        _count: FINISHED_SHOWN,
      }),
      searchAll("Device", { plan: plan.id }),
      oversees && readApprovals(plan),
      oversees && query(plan.path("$forecast")),
      may("coordinator") && readNotices(plan, holds),
    ]);
    return {
      notices,
      open: open.map(missionOf).sort(inQueueOrder),
      finished: finished.map(missionOf),
      units: units.map(unitOf).sort((a, b) => a.name.localeCompare(b.name)),
      approvals,
      forecast,
    };
  },
  view(context, { open, finished, units, approvals, forecast, notices }) {
    const { plan } = context;
    const staged = (...stages) => open.filter(({ stage }) => stages.includes(stage));
    const requests = staged("requested", "waiting", "awaiting-approval");
    const missions = staged("assignment-pending", "assigned");
    const list = (title, entries, ifNone, tally = entries.length) =>
      missionsCard(context, { title, tally }, entries, units, ifNone);
    return [
      heading(
        "Transport",
        plan.title,
        context.may("coordinator", "hospital") && requestButton(context),
      ),
      modeBanners(plan),
      forecast &&
        h(
          "dl.stats",
          stat("Requests without a unit", requests.length),
          stat("Missions under way", missions.length),
          stat(
            "Units available",
            units.filter(({ status }) => status === "available").length,
            `of ${units.length}`,
          ),
          stat("Seats short", forecast.shortfall, `with ${forecast.returns} return trips expected`),
        ),
      columns(
        [
          list("Requests", requests, "No request is waiting."),
          list("Missions", missions, "No mission is under way."),
          staged("scheduled").length > 0 && list("Scheduled", staged("scheduled")),
          (forecast || units.length > 0) && unitsCard(context, units),
        ],
        [
          approvals && approvalsCard(context, approvals),
          notices && noticesCard(plan, notices, context.holds),
          forecast && forecastCard(context, forecast),
          modeControls(context),
          list("Lately finished", finished, "None yet.", 0),
        ],
      ),
    ];
  },
};

function forecastCard({ plan, may }, forecast) {
  const figure = (title, name) => ({ title, kind: "number", cell: (row) => row[name] });
  const census = askButton(
    "Enter a census",
    {
      text: "It gives the estimate of patients who will need a return trip.",
      look: { kind: "small" },
      run: ({ facility, ...counts }) =>
        command(
          plan.path("$report-census"),
          { facility: code(facility), ...counts },
          "The census is recorded.",
        ),
    },
    selectField("facility", "Facility", facilityChoices(plan)),
    fieldRow(
      numberField("admitted", "Admitted in all", { required: true }),
      numberField("present", "Present now", { required: true }),
    ),
    numberField("brought", "Brought by the state", {
      hint: "Leave it blank to count completed missions.",
    }),
  );
  return card(
    { title: "Forecast", aside: may("coordinator") && census },
    table({
      rows: forecast.all("level"),
      key: (level) => level.careLevel,
      columns: [
        { title: "Level", cell: (level) => careName(level.careLevel) },
        figure("Waiting", "patients"),
        figure("Free seats", "freeSeats"),
        figure("Unmet", "unmet"),
      ],
    }),
    forecast.repatriation &&
      table({
        rows: forecast.all("repatriation"),
        key: (site) => site.facility,
        columns: [
          { title: "Returns from", cell: (site) => [site.name, h("small", site.team)] },
          figure("Present", "present"),
          figure("Estimate", "estimate"),
        ],
      }),
  );
}
