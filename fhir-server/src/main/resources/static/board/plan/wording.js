// The plan's rules are worded for its author, who knows its codes. A reader needs their titles.

import { label } from "../core/words.js";
import { USUAL_FIGURES } from "./beds.js";

/** @typedef {import("./types.js").Plan} Plan */

/**
 * The title of each code of one kind that the plan offers.
 * @param {Plan} plan
 * @param {string} kind
 * @returns {[string, string][]}
 */
const titles = (plan, kind) =>
  plan.choices.all(kind).map(({ id, code, name, display }) => [id ?? code, name ?? display]);

/**
 * Gives a function that puts titles in place of codes. A code of one word reads as English, and is
 * left, unless it is a facility's.
 * @param {Plan} plan
 */
export function rewording(plan) {
  const lower = (/** @type {string} */ text) =>
    text.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
  const words = new Map([
    ["ems", "EMS"],
    ["health-department", "the health department"],
    ["authorized-by", "the name of who authorized it"],
    ...USUAL_FIGURES.map(({ code, name }) => /** @type {[string, string]} */ ([code, lower(name)])),
    ...["need", "service", "role"]
      .flatMap((kind) => titles(plan, kind))
      .filter(([code]) => code.includes("-"))
      .map(([code, title]) => /** @type {[string, string]} */ ([code, lower(title)])),
    ...["status", "mode", "group"]
      .flatMap((kind) => titles(plan, kind))
      .filter(([code]) => code.includes("-")),
    ...titles(plan, "facility"),
  ]);
  return (/** @type {string} */ text) =>
    text
      .replace(/(?<![\w-])[a-z][a-z0-9-]*(?![\w-])/g, (code) => words.get(code) ?? code)
      .replace(/(?<=[Tt]agged )[a-z0-9-]+/g, (tag) => `“${label(tag)}”`);
}

/**
 * A heading for a rule, from its path in the plan's file.
 * @param {Plan} plan
 * @param {string} rule
 */
export function ruleName(plan, rule) {
  const [section, ...rest] = rule.split(".");
  const kind = {
    statuses: "status",
    modes: "mode",
    needs: "need",
    groups: "group",
    facilities: "facility",
    services: "service",
  }[section];
  const code = rest.at(-1) ?? section;
  return new Map(kind ? titles(plan, kind) : []).get(code) ?? label(code);
}
