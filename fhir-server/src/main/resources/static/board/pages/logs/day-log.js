// A day's roll calls side by side, with every change of status between them.

import { h } from "../../core/dom.js";
import { idOf, query, searchAll } from "../../core/fhir.js";
import { DAY, millis, timeOfDay, when } from "../../core/time.js";
import { details } from "../../core/words.js";
import { readDeclarations } from "../../plan/declarations.js";
import { rollCallLines } from "../../plan/duties.js";
import * as blocks from "../../ui/blocks.js";
import { chosenDay, during, dutiesOpened, sheet } from "./day.js";
import { answerOf } from "./lines.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Resource} Resource */
/** @typedef {Awaited<ReturnType<typeof load>>} Papers */

const { table } = /** @type {any} */ (blocks);

/** @param {Context} context */
async function load({ plan, options }) {
  const day = chosenDay(options);
  const [calls, declarations, updates, sites, timeline] = await Promise.all([
    dutiesOpened(plan, "roll-call", day),
    readDeclarations(
      plan.facilities.map(({ id }) => id),
      { date: during(day) },
    ),
    // An update that was given today may have been asked for yesterday.
    dutiesOpened(plan, "status-update", { start: day.start - DAY, end: day.end }),
    searchAll("Location", { plan: plan.id, _elements: "telecom" }),
    query(plan.path("$timeline"), { start: day.date, end: day.date }),
  ]);
  const given = updates.filter(
    ({ status, executionPeriod: { end } }) =>
      status === "completed" && millis(end) >= day.start && millis(end) < day.end,
  );
  return {
    day,
    calls,
    declarations: declarations.toReversed(),
    updates: given.map((task) => ({ facility: idOf(task.for), at: task.executionPeriod.end })),
    phones: new Map(
      sites.map(({ id, telecom }) => [
        id,
        telecom?.find((/** @type {Resource} */ { system }) => system === "phone")?.value,
      ]),
    ),
    /** @type {Parts[]} */
    modes: timeline.all("activation"),
  };
}

/**
 * @param {string} id
 * @param {Parts[]} lines its lines of the day's roll calls
 * @param {Papers} record
 */
function comments(id, lines, { declarations, updates }) {
  const declared = declarations.filter(({ facility }) => facility === id);
  const known = [...declared, ...lines].map(({ at }) => at && millis(at));
  const entries = [
    ...declared.map(({ at, status, remarks }) => ({ at, text: details(status, remarks) })),
    ...updates
      .filter(({ facility, at }) => facility === id && !known.includes(millis(at)))
      .map(({ at }) => ({ at, text: "Status confirmed" })),
    ...lines.filter(({ note }) => note).map(({ at, note }) => ({ at, text: note })),
  ];
  return entries
    .sort((a, b) => millis(a.at) - millis(b.at))
    .map(({ at, text }) => h("p", h("time", timeOfDay(at)), " ", text));
}

export default {
  id: "day",
  title: "Day's log",
  load,
  /**
   * @param {Context} context
   * @param {Papers} record
   */
  view({ plan }, record) {
    const { day, calls, phones, modes } = record;
    /** @type {Parts[][]} */
    const logs = calls.map(rollCallLines);
    const ids = [...new Set([...plan.choices.rollCall.all("called"), ...logs.flat().map(({ id }) => id)])];
    const groups = (/** @type {string} */ id) =>
      plan.choices
        .all("group")
        .filter((group) => group.all("facility").map(String).includes(id))
        .map(({ display }) => display);
    /** @type {{ title: string, kind?: string, cell: (id: string) => unknown }[]} */
    const wanted = [
      {
        title: "Facility",
        cell: (id) => [plan.facilityName(id), h("small", details(groups(id), phones.get(id)))],
      },
      ...calls.map((call, index) => ({
        title: timeOfDay(call.authoredOn),
        cell: (/** @type {string} */ id) =>
          answerOf(
            plan,
            logs[index].find((line) => line.id === id),
          ),
      })),
      {
        title: "Changes in between, and comments",
        kind: "long comments",
        cell: (id) =>
          comments(
            id,
            logs.flat().filter((line) => line.id === id),
            record,
          ),
      },
    ];
    return sheet(
      plan,
      day,
      calls,
      { title: "Roll-call log" },
      table({ rows: ids, key: (/** @type {string} */ id) => id, kind: "dense", columns: wanted }),
      !calls.length && h("p.footnote", "No roll call has been held on this day."),
      modes.map(({ name, period: { start, end } }) =>
        h("p.footnote", `${name}: in force from ${when(start)}${end ? ` to ${when(end)}` : ""}.`),
      ),
    );
  },
};
