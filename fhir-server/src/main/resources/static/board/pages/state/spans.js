// How far back a page's trends reach.

import { hrefWith } from "../../core/route.js";
import { DAY, millis } from "../../core/time.js";
import { tabs } from "../../ui/blocks.js";

/** @type {Record<string, { name: string, length: number, interval: string }>} */
const SPANS = {
  day: { name: "24 hours", length: DAY, interval: "1h" },
  week: { name: "7 days", length: 7 * DAY, interval: "6h" },
  month: { name: "30 days", length: 30 * DAY, interval: "1d" },
};

/** @param {Record<string, string>} options */
const spanOf = (options) => (Object.hasOwn(SPANS, options.span) ? SPANS[options.span] : SPANS.day);

/**
 * The parameters of `$capacity-series` for the chosen span.
 * @param {Record<string, string>} options
 * @param {string} end
 * @param {{ code: string }[]} figures
 */
export function seriesRequest(options, end, figures) {
  const { length, interval } = spanOf(options);
  return {
    figure: figures.map(({ code }) => code),
    start: new Date(millis(end) - length).toISOString(),
    end,
    interval,
  };
}

/** @param {Record<string, string>} options */
export const spanTabs = (options) =>
  tabs(
    "Length of the trends",
    Object.entries(SPANS).map(([id, span]) => [span.name, hrefWith({ span: id }), span === spanOf(options)]),
  );
