// The pieces that pages are laid out with.

import { h } from "../core/dom.js";
import { icon } from "./icons.js";

export function heading(title, subtitle, ...actions) {
  return h(
    "header.heading",
    h("div", h("h1", title), subtitle && h("p.quiet", subtitle)),
    h("div.actions", actions),
  );
}

/** A titled section. `tally` is a count beside the title, and `aside` goes at the far end. */
export function card({ title, tally, aside, kind }, ...content) {
  return h(
    "section.card",
    { key: title, class: kind, "aria-label": title },
    h(
      "header",
      h("h2", title, tally > 0 && h("span.tally", tally)),
      aside && h("div.actions", aside),
    ),
    content,
  );
}

export const padded = (...content) => h("div.padded", content);

/** A main column and a narrower one, which stack on a small screen. */
export const columns = (main, side) => h("div.columns", h("div.stack", main), h("div.stack", side));

export const empty = (text, name = "check") => h("p.empty", icon(name), text);

/** A short word of state. Tones: good, warn, bad, info, or none. */
export const tag = (text, tone, name) => h("span.tag", { class: tone }, name && icon(name), text);

const CALLOUT_ICONS = { good: "check", warn: "alert", bad: "alert", info: "info" };

export const callout = (tone, ...content) =>
  h("div.callout", { class: tone }, icon(CALLOUT_ICONS[tone]), h("div", content));

/** One entry of a list of things to act on. */
export function item({ key, title, tags, lines = [], actions }, ...more) {
  return h(
    "li.item",
    { key },
    h(
      "div.item-text",
      h("h3", title, tags),
      lines.filter(Boolean).map((line) => h("div.line", line)),
      more,
    ),
    h("div.actions", actions),
  );
}

export const items = (entries, ifNone) => (entries.length ? h("ul.items", entries) : empty(ifNone));

export const stat = (name, value, note) =>
  h(
    "div.stat",
    { key: name },
    h("dt", name),
    h("dd", h("strong", value), note && h("small", note)),
  );

/** Pairs of a name and a value; those with no value are left out. */
export function facts(pairs) {
  return h(
    "dl.facts",
    Object.entries(pairs)
      .filter(([, value]) => value)
      .map(([name, value]) => h("div", h("dt", name), h("dd", value))),
  );
}

/**
 * A table whose first column names the row. A column is `{ title, cell, kind }`, where the kind
 * "number" aligns right. On a phone each row becomes a block of labelled values.
 */
export function table({ columns: wanted, rows, key, rowKind, kind, ifNone }) {
  if (!rows.length) return empty(ifNone, "info");
  const shown = wanted.filter(Boolean);
  const cell = (row) => (column, index) =>
    h(
      index ? "td" : "th",
      { class: column.kind, scope: !index && "row", "data-label": column.title },
      column.cell(row),
    );
  return h(
    "div.table",
    { class: kind },
    h(
      "table",
      h(
        "thead",
        h(
          "tr",
          shown.map((column) =>
            h(
              "th",
              { scope: "col", class: column.kind },
              column.title || h("span.unseen", "Actions"),
            ),
          ),
        ),
      ),
      h(
        "tbody",
        rows.map((row) => h("tr", { key: key(row), class: rowKind?.(row) }, shown.map(cell(row)))),
      ),
    ),
  );
}

/** Links to the views of one page: `[text, address, isCurrent]` each. */
export function tabs(name, links) {
  return h(
    "nav.tabs",
    { "aria-label": name },
    links.map(([text, href, current]) => h("a", { href, "aria-current": current && "true" }, text)),
  );
}

export const download = (text, href) =>
  h("a.button", { href, download: true }, icon("download"), text);
