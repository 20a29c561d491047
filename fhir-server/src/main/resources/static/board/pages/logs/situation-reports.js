// The situation reports that were owed from one day, each as a form of its own.

import { h } from "../../core/dom.js";
import { codeOf, extensions, idOf } from "../../core/fhir.js";
import { day as dayOf, longDay, millis, timeOfDay, zoneName } from "../../core/time.js";
import { readDeclarations } from "../../plan/declarations.js";
import * as blocks from "../../ui/blocks.js";
import { chosenDay, during, dutiesOpened } from "./day.js";
import { figuresAsked } from "./lines.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Resource} Resource */
/** @typedef {Awaited<ReturnType<typeof load>>} Papers */

const { card, empty, facts, padded, stat, tag } = /** @type {any} */ (blocks);

/** @param {Context} context */
async function load({ plan, options }) {
  const day = chosenDay(options);
  const reports = await dutiesOpened(plan, "situation-report", day);
  const facilities = [...new Set(reports.map((task) => idOf(task.for)))];
  return {
    reports,
    declarations: reports.length ? await readDeclarations(facilities, { date: during(day) }) : [],
  };
}

/** @param {string} at */
const stamp = (at) => `${dayOf(at)}, ${timeOfDay(at)} ${zoneName(millis(at))}`;

/**
 * @param {Resource} task
 * @param {Papers["declarations"]} declarations
 */
function report(task, declarations) {
  const filed = task.status === "completed";
  const due = task.restriction.period.end;
  /** @param {string} code */
  const answer = (code) => {
    const output = task.output?.find((/** @type {Resource} */ { type }) => codeOf(type) === code);
    return output?.valueString ?? output?.valueInteger;
  };
  // The list is newest first, and a declaration may give a time a little before it arrived.
  const declaration = declarations.find(
    ({ facility, at, byRule }) =>
      !byRule && facility === idOf(task.for) && millis(at) <= millis(task.authoredOn),
  );
  const [cause] = extensions(task, "cause");
  const late = filed && millis(task.executionPeriod.end) > millis(due);
  const stage = filed
    ? tag(late ? "Filed late" : "Filed", late ? "warn" : "good")
    : task.status === "requested"
      ? tag(`Owed by ${stamp(due)}`, codeOf(task.businessStatus) === "overdue" ? "bad" : "warn")
      : tag("Never filed", "bad");
  return card(
    {
      title: `Situation report: ${task.for.display}, ${timeOfDay(task.authoredOn)}`,
      kind: "own-page form-sheet",
      aside: stage,
    },
    padded(
      facts({
        Date: longDay(task.authoredOn),
        Declared: [declaration?.status, stamp(task.authoredOn)].filter(Boolean).join(", "),
        Reason: answer("reason"),
        "Authorized by": answer("authorized-by") ?? (declaration?.authorizedBy || "Not given"),
      }),
      filed && [
        h(
          "dl.stats",
          figuresAsked(task).map(({ code, name }) => stat(name, answer(code))),
        ),
        facts({
          "Written by": answer("completed-by") ?? "No name was given",
          Contact: answer("contact"),
          Filed: `${stamp(task.executionPeriod.end)}${cause?.login ? `, with the login ${cause.login}` : ""}`,
        }),
      ],
    ),
  );
}

export default {
  id: "reports",
  title: "Situation reports",
  load,
  /**
   * @param {Context} _
   * @param {Papers} record
   */
  view: (_, { reports, declarations }) =>
    reports.length
      ? reports.map((task) => report(task, declarations))
      : card(
          { title: "Situation reports" },
          empty("There is none from this day that this login may read.", "info"),
        ),
};
