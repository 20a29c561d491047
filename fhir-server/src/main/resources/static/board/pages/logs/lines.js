// One facility's line of a roll call, in words.

import { h } from "../../core/dom.js";
import { codeOf } from "../../core/fhir.js";
import { USUAL_FIGURES } from "../../plan/beds.js";
import { tag } from "../../ui/blocks.js";

/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Plan} Plan */
/** @typedef {import("../../plan/types.js").Resource} Resource */

/** @type {Record<string, [string, string, string]>} */
const RESPONSES = {
  awaited: ["Awaited", "info", "clock"],
  answered: ["Answered", "good", "check"],
  silent: ["No answer", "bad", "alert"],
  late: ["Answered late", "warn", "clock"],
  phoned: ["Reached by phone", "warn", "check"],
};

/** @param {Parts} line */
export const responseTag = (line) => tag(...RESPONSES[line.response]);

/**
 * @param {Plan} plan
 * @param {Parts} line
 */
export const statusesOf = (plan, line) =>
  line.status && [line.status, ...line.all("also")].map(plan.statusName).join(", ");

/**
 * The status given, or else only whether it answered.
 * @param {Plan} plan
 * @param {Parts} [line]
 */
export function answerOf(plan, line) {
  if (!line) return h("span.faint", "Not called");
  if (!line.status) return responseTag(line);
  const usual = line.status === plan.choices.status.code;
  return [
    h(usual ? "span" : "strong", statusesOf(plan, line)),
    line.response !== "answered" && h("small", RESPONSES[line.response][0]),
  ];
}

/**
 * The counts that a duty asks for.
 * @param {Resource} task
 * @returns {{ code: string, name: string, short: string }[]}
 */
export const figuresAsked = (task) =>
  /** @type {Resource[]} */ (task.input ?? [])
    .filter((input) => input.valueCode === "count")
    .map(({ type }) => {
      const name = type.coding[0].display ?? type.text;
      return (
        USUAL_FIGURES.find(({ code }) => code === codeOf(type)) ?? { code: codeOf(type), name, short: name }
      );
    });

/**
 * @param {Parts} line
 * @param {string} code
 * @returns {number | undefined}
 */
export const countOn = (line, code) => line.all("figure").find((figure) => figure.code === code)?.value;
