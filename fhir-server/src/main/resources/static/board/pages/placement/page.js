// Finding beds: a coordinator's requests and evacuations, and a hospital's own requests and offers.

import { h } from "../../core/dom.js";
import { concept, query, searchAll, typed, uniqueIdentifier } from "../../core/fhir.js";
import { ago, millis, when } from "../../core/time.js";
import { details } from "../../core/words.js";
import { post } from "../../plan/commands.js";
import { ask, askButton, button } from "../../ui/actions.js";
import { card, columns, heading, item, items, stat, table } from "../../ui/blocks.js";
import { anyOf, fieldRow, moreFields, numberField, oneOf, selectField, textField } from "../../ui/fields.js";
import { CARE_LEVELS, facilityChoices, PRIORITIES } from "../transport/choices.js";
import { BEDS, bedOf, patientLine, step, tagsOf, titleOf, urgency } from "./cases.js";
import { evacuationsCard, findButton } from "./evacuations.js";
import { offerButton, offersCard, phoneButton } from "./offers.js";

/** @typedef {import("./cases.js").Bed} Bed */

const REQUIRED = /** @type {any} */ ({ required: true });

export default {
  id: "placement",
  title: "Find a bed",
  icon: "hospital",
  /** @param {any} context */
  shownTo: ({ plan, may, has }) => plan && (may("coordinator") || has("hospital")),
  /** @param {any} context */
  async load({ plan, may }) {
    // A hospital can be asked by any plan's coordinator.
    const scope = may("coordinator") ? { plan: plan.id } : {};
    const [requests, offers, evacuations, report] = await Promise.all([
      searchAll("Task", {
        ...scope,
        code: "transport-request",
        "business-status": "searching,offered,placed",
      }),
      searchAll("Task", { ...scope, code: "bed-offer", status: "requested" }),
      searchAll("Task", { ...scope, code: "evacuation", status: "draft,in-progress", _sort: "-authored-on" }),
      may("coordinator") && query(plan.path("$placement-report")),
    ]);
    /** @type {(a: Bed, b: Bed) => number} */
    const urgentFirst = (a, b) =>
      Number(b.ambulance) - Number(a.ambulance) ||
      urgency(b) - urgency(a) ||
      millis(a.asked) - millis(b.asked);
    return {
      requests: requests.map(bedOf).sort(urgentFirst),
      offers: offers.map(bedOf).sort(urgentFirst),
      evacuations,
      report,
    };
  },
  /**
   * @param {any} context
   * @param {{requests: Bed[], offers: Bed[], evacuations: any[], report: any}} data
   */
  view(context, { requests, offers, evacuations, report }) {
    const { plan, may, login } = context;
    const origins = facilityChoices(plan).filter(
      (/** @type {string[]} */ [id]) => may("coordinator") || login.facilities.includes(id),
    );
    /** @type {(title: string, placed: boolean, ifNone: string) => unknown} */
    const list = (title, placed, ifNone) => {
      const shown = requests.filter(({ stage }) => (stage === "placed") === placed);
      return card(
        /** @type {any} */ ({ title, tally: shown.length, kind: "runs" }),
        items(
          shown.map((bed) =>
            requestItem(
              context,
              bed,
              offers.filter(({ request }) => request === bed.id),
            ),
          ),
          ifNone,
        ),
      );
    };
    return [
      heading("Find a bed", plan.title, findButton(plan), origins.length > 0 && requestButton(plan, origins)),
      report && totals(report.total),
      columns(
        [
          login.facilities.length > 0 &&
            offersCard(
              plan,
              offers.filter(({ hospital }) => login.facilities.includes(hospital)),
            ),
          list("Looking for a bed", false, "No patient is waiting for a bed."),
          list("Placed", true, "No patient is awaited."),
        ],
        [evacuationsCard(context, evacuations, origins), report && answersCard(report)],
      ),
    ];
  },
};

/**
 * @param {any} context
 * @param {Bed} bed
 * @param {Bed[]} offers its open ones
 */
function requestItem({ plan, may, login }, bed, offers) {
  const about = titleOf(bed);
  const coordinates = may("coordinator");
  /** @type {(name: string, allowed: boolean) => boolean} */
  const can = (name, allowed) => bed.nextSteps.includes(name) && allowed;
  /** @type {(text: string, name: string, field: object) => unknown} */
  const ending = (text, name, field) =>
    askButton(
      text,
      {
        text: about,
        kind: "danger",
        look: { about },
        run: (/** @type {object} */ values) => step(bed, name, values, "The request is updated."),
      },
      textField("reason", "Reason", /** @type {any} */ (field)),
    );
  const receives = bed.stage === "placed" && (coordinates || login.facilities.includes(bed.hospital));
  return item({
    key: bed.id,
    title: about,
    tags: tagsOf(bed),
    lines: /** @type {any} */ ([
      patientLine(plan, bed),
      bed.reason,
      details(
        `Asked ${ago(bed.asked)}`,
        offers.length > 0 &&
          `first offer lapses ${when(Math.min(...offers.map(({ lapses }) => millis(lapses))))}`,
      ),
    ]),
    actions: [
      can("offer", coordinates) && offerButton(bed),
      can("accept", coordinates) && phoneButton(bed, offers),
      can("arrive", true) &&
        button(
          "Arrived",
          () => step(bed, "arrive", {}, "The arrival is recorded."),
          /** @type {any} */ ({ about }),
        ),
      can("decline", receives) && ending("Bed is lost", "decline", REQUIRED),
      can("unfilled", coordinates) && ending("No bed found", "unfilled", {}),
      can("cancel", coordinates || login.facilities.includes(bed.from)) &&
        ending("Cancel request", "cancel", {}),
    ],
  });
}

/** @param {any} total */
const totals = (total) =>
  h(
    "dl.stats",
    stat("Requests", total.requests, "in 30 days"),
    stat("Placed", total.placed, `${total.cancelled} cancelled`),
    stat("Unfilled", total.unfilled, `${total.open} still open`),
    stat("Minutes to placement", total.placementMedianMinutes ?? "None yet", "median"),
  );

/** @param {any} report */
function answersCard(report) {
  /** @type {(title: string, name: string, kind?: string) => object} */
  const column = (title, name, kind) => ({ title, kind, cell: (/** @type {any} */ row) => row[name] });
  return card(
    /** @type {any} */ ({ title: "Answers in 30 days" }),
    table(
      /** @type {any} */ ({
        rows: report.all("facility").filter((/** @type {any} */ row) => row.offers > 0),
        key: (/** @type {any} */ row) => row.id,
        ifNone: "No offer has been made.",
        columns: [
          column("Hospital", "name"),
          column("Yes", "accepted", "number"),
          column("No", "declined", "number"),
          column("Silent", "lapsed", "number"),
        ],
      }),
    ),
  );
}

/**
 * @param {any} plan
 * @param {string[][]} origins
 */
function requestButton(plan, origins) {
  const open = () => {
    const identifier = [uniqueIdentifier()];
    /** @param {any} values */
    const run = ({ from, bed, age, needs = [], prefers, level, tag, priority, note }) => {
      const input = [
        ["from", typed("Code", from)],
        ["bed", typed("Code", bed)],
        ["age", typed("Integer", age)],
        ["prefers", typed("Code", prefers)],
        ["care-level", typed("Code", level)],
        ["tag", typed("String", tag)],
        ...needs.map((/** @type {string} */ need) => ["need", typed("Code", need)]),
      ].flatMap(([name, value]) => (value ? { type: concept("movement", name), ...value } : []));
      const task = {
        resourceType: "Task",
        identifier,
        status: "requested",
        intent: "order",
        priority,
        code: concept("task", "transport-request"),
        input,
      };
      return post("Task", { ...task, ...(note && { note: [{ text: note }] }) }, "The request is in.");
    };
    const needs = plan.choices.all("need").map((/** @type {any} */ { code, display }) => [code, display]);
    ask(
      { title: "Ask for a bed", text: undefined, submit: "Send request", kind: "primary", run },
      fieldRow(
        selectField("from", "From", origins, REQUIRED),
        selectField("bed", "Kind of bed", BEDS, REQUIRED),
      ),
      oneOf("priority", "Priority", PRIORITIES, /** @type {any} */ ({ value: "urgent" })),
      fieldRow(
        numberField("age", "Age in years", /** @type {any} */ ({ max: 130 })),
        textField("tag", "Patient's tag"),
      ),
      textField("note", "Note for the hospital", { hint: "No patient's name." }),
      moreFields("Special needs", anyOf("needs", "The patient has", needs)),
      moreFields(
        "Preference and transport",
        selectField(
          "prefers",
          "Asks for",
          facilityChoices(plan),
          /** @type {any} */ ({ blank: "No preference" }),
        ),
        selectField(
          "level",
          "Care on the road",
          CARE_LEVELS,
          /** @type {any} */ ({ blank: "Usual for the bed" }),
        ),
      ),
    );
  };
  return button("Ask for a bed", open, /** @type {any} */ ({ kind: "primary", icon: "plus" }));
}
