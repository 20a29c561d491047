// What the forms of one day share: which day it is, its roll calls, and the sheet that they are drawn on.

import { h } from "../../core/dom.js";
import { searchAll } from "../../core/fhir.js";
import { DAY, localDate, localDateTime, longDay, millis, now, zoneName } from "../../core/time.js";
import { details } from "../../core/words.js";
import * as blocks from "../../ui/blocks.js";

/** @typedef {import("../../plan/types.js").Plan} Plan */
/** @typedef {import("../../plan/types.js").Resource} Resource */
/** @typedef {{ date: string, start: number, end: number }} Day */

const { card } = /** @type {any} */ (blocks);

const QUARTER_HOUR = DAY / 96;

/**
 * The first instant of a date in the plan's zone, where midnight may be skipped.
 * @param {string} date
 */
function startOf(date) {
  let at = Date.parse(date) - DAY;
  while (localDateTime(at) < date) at += QUARTER_HOUR;
  return at;
}

/**
 * @param {Record<string, string>} options
 * @returns {Day}
 */
export function chosenDay(options) {
  const date =
    /^2\d{3}-\d\d-\d\d$/.test(options.day) && Date.parse(options.day) ? options.day : localDate(now());
  return {
    date,
    start: startOf(date),
    end: startOf(new Date(Date.parse(date) + DAY).toISOString().slice(0, 10)),
  };
}

/** @param {{ start: number, end: number }} period as the values of a search parameter */
export const during = ({ start, end }) => [
  `ge${new Date(start).toISOString()}`,
  `lt${new Date(end).toISOString()}`,
];

/**
 * @param {Plan} plan
 * @param {string} code
 * @param {{ start: number, end: number }} period
 * @returns {Promise<Resource[]>}
 */
export const dutiesOpened = (plan, code, period) =>
  searchAll("Task", { plan: plan.id, code, "authored-on": during(period), _sort: "authored-on" });

/**
 * The facility that holds the roll calls of an instant's month, unless dispatch does.
 * @param {Plan} plan
 * @param {number} at
 * @returns {string | undefined}
 */
export const hostAt = (plan, at) =>
  plan.choices.rollCall
    ?.all("host")
    .find((/** @type {Resource} */ { month }) => month === Number(localDate(at).slice(5, 7)))?.facility;

/**
 * @param {Plan} plan
 * @param {Day} day
 * @param {Resource[]} calls
 * @param {{ title: string, kind?: string }} form
 * @param {...unknown} content
 */
export function sheet(plan, day, calls, { title, kind }, ...content) {
  const host = hostAt(plan, day.start);
  const name = calls.length ? calls[0].for?.display : host && plan.facilityName(host);
  const noon = (millis(day.start) + day.end) / 2;
  return card(
    {
      title: `${title}, ${longDay(noon)}`,
      kind,
      aside: h("span.quiet", details(`Host: ${name ?? "Dispatch"}`, `Times are ${zoneName(noon)}`)),
    },
    content,
    h("p.signature", h("span", "Prepared by"), h("span", "Signature")),
  );
}
