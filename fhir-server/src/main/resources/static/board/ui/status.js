// The five effective statuses. Each has its own word, shape and sign as well as its colour.

import { h, svg } from "../core/dom.js";
import { label } from "../core/words.js";

/** Best first. Outlines and signs are drawn around the origin, 20 units across. */
const MARKS = {
  open: ["M9 0A9 9 0 1 1-9 0 9 9 0 0 1 9 0z", "m-4 .3 2.8 2.8L4-2.8"],
  advisory: ["M0-9.5 10 8h-20z", "M0-2.8v4M0 4.7v.1"],
  limited: ["M0-10 10 0 0 10-10 0z", "M-4 0h8"],
  diverting: ["M-8.5-8.5h17v17h-17z", "M-4 4.5v-6h8M1.3-4.5l3 3-3 3"],
  closed: ["M-3.8-9h7.6L9-3.8v7.6L3.8 9h-7.6L-9 3.8v-7.6z", "m-3.3-3.3 6.6 6.6m0-6.6-6.6 6.6"],
};

export const STATUSES = Object.keys(MARKS);

/** How a facility shows that has never given a status: an empty, broken ring, and no colour. */
export const ASSUMED = "assumed";

export const shownAs = ({ effective, assumed }) =>
  assumed && effective === "open" ? ASSUMED : effective;

export const statusWords = (status) => (status === ASSUMED ? "Open, assumed" : label(status));

/** The mark, for use inside another SVG. */
export function markShape(status, attributes = {}) {
  const [outline, sign] = status === ASSUMED ? [MARKS.open[0]] : MARKS[status];
  return svg(
    "g.mark",
    { class: status, ...attributes },
    svg("path.outline", { d: outline }),
    svg("path.sign", { d: sign }),
  );
}

export const mark = (status) =>
  svg("svg.status-mark", { viewBox: "-11 -11 22 22", "aria-hidden": "true" }, markShape(status));

export const statusBadge = (status, text = statusWords(status)) =>
  h("span.status", { class: status }, mark(status), text);
