// Stops a slip of the finger before it reaches the wall.

import { h } from "../../core/dom.js";
import { ago } from "../../core/time.js";
import { number } from "../../core/words.js";
import { USUAL_FIGURES } from "../../plan/beds.js";
import { ask } from "../../ui/actions.js";
import { callout } from "../../ui/blocks.js";

/** @typedef {{value: number, time: string, figure: {system: string, code: string, display: string}}} Count */

/** LOINC's figures for beds that only some hospitals have. */
export const SPECIAL_FIGURES = [
  ["112563-2", "Pediatric free"],
  ["112561-6", "Pediatric ICU free"],
  ["112544-2", "Neonatal ICU free"],
  ["112546-7", "Obstetric free"],
  ["112530-1", "Adult psychiatric free"],
  ["112528-5", "Child psychiatric free"],
  ["112515-2", "Burn free"],
].map(([code, name]) => ({ code, name, system: "http://loinc.org" }));

/** @param {Count["figure"]} figure */
export const figureName = ({ code, display }) =>
  [...USUAL_FIGURES, ...SPECIAL_FIGURES].find((known) => known.code === code)?.name ??
  display.replace(" [#] Facility", ",").replace(".total", "");

/**
 * The server's own rule for marking a report: an extra or a missing digit passes it.
 * @param {number} a
 * @param {number} b
 */
const isFar = (a, b) => Math.max(a, b) >= 5 * Math.min(a, b) + 20;

/**
 * Whether to send these counts: at once if each is near the last, or else when the user says so.
 * @param {Record<string, unknown>} values by figure code
 * @param {Map<string, Count>} latest
 * @returns {Promise<boolean>}
 */
export function confirmCounts(values, latest) {
  const doubts = Object.entries(values).flatMap(([code, value]) => {
    const last = latest.get(code);
    return last && typeof value === "number" && isFar(value, last.value)
      ? h(
          "p",
          h("strong", `${figureName(last.figure)}: ${number(value)}.`),
          ` It was ${number(last.value)}, ${ago(last.time)}.`,
        )
      : [];
  });
  return new Promise((resolve) => {
    if (!doubts.length) return resolve(true);
    const question = { title: "Are you sure?", submit: "Yes, it is right", kind: "danger" };
    const text = "This is far from your last count, and crews will see it at once.";
    ask({ ...question, text, run: () => resolve(true) }, callout("warn", doubts)).addEventListener(
      "close",
      () => resolve(false),
    );
  });
}
