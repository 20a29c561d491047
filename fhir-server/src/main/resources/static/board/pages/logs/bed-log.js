// A day's augmented roll calls: each ED's status and beds, with totals.

import { h } from "../../core/dom.js";
import { timeOfDay } from "../../core/time.js";
import { number } from "../../core/words.js";
import { rollCallLines } from "../../plan/duties.js";
import * as blocks from "../../ui/blocks.js";
import { chosenDay, dutiesOpened, sheet } from "./day.js";
import { answerOf, countOn, figuresAsked } from "./lines.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Plan} Plan */

const { card, empty, table } = /** @type {any} */ (blocks);

const TOTAL = { id: "total" };

/** @param {Context} context */
async function load({ plan, options }) {
  const day = chosenDay(options);
  const calls = await dutiesOpened(plan, "roll-call", day);
  return { day, calls: calls.filter((call) => figuresAsked(call).length) };
}

/**
 * @param {Plan} plan
 * @param {import("../../plan/types.js").Resource} call
 */
function bedTable(plan, call) {
  /** @type {Parts[]} */
  const lines = rollCallLines(call);
  const owes = (/** @type {Parts} */ line) => plan.facilities.some(({ id }) => id === line.id);
  /** A total says how many it rests on, since a missing count is not zero. */
  const total = (/** @type {string} */ code) => {
    const counts = lines.flatMap((line) => countOn(line, code) ?? []);
    const asked = lines.filter(owes).length;
    return [
      counts.length ? number(counts.reduce((sum, each) => sum + each)) : "Unknown",
      counts.length < asked && h("small", `${counts.length} of ${asked}`),
    ];
  };
  /** @type {{ title: string, kind?: string, cell: (line: Parts) => unknown }[]} */
  const wanted = [
    { title: "Facility", cell: (line) => line.name ?? "Total" },
    { title: "Status", cell: (line) => line.name && answerOf(plan, line) },
    ...figuresAsked(call).map(({ code, short }) => ({
      title: short,
      kind: "number",
      cell: (/** @type {Parts} */ line) =>
        line.name ? (countOn(line, code) ?? (owes(line) && "–")) : total(code),
    })),
  ];
  return table({
    rows: [...lines, TOTAL],
    key: (/** @type {Parts} */ line) => (line.name ? line.id : "-"),
    rowKind: (/** @type {unknown} */ line) => line === TOTAL && "totals",
    kind: "dense",
    columns: wanted,
  });
}

export default {
  id: "beds",
  title: "Bed log",
  load,
  /**
   * @param {Context} context
   * @param {Awaited<ReturnType<typeof load>>} record
   */
  view: ({ plan }, { day, calls }) =>
    calls.length
      ? calls.map((call) =>
          sheet(
            plan,
            day,
            calls,
            { title: `Beds at ${timeOfDay(call.authoredOn)}`, kind: "own-page" },
            bedTable(plan, call),
          ),
        )
      : card({ title: "Bed log" }, empty("No roll call asked for beds on this day.", "info")),
};
