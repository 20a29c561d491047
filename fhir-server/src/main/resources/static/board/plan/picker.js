// A form field in which facilities are found by name or place, and picked.

import { h, patch } from "../core/dom.js";
import { number } from "../core/words.js";
import { icon } from "../ui/icons.js";
import { whereIs } from "./facilities.js";

/** @typedef {import("./facilities.js").Site} Site */

/** Enough to choose from without scrolling a dialog. */
const MOST_OFFERED = 6;

/** More than any one region has, so a longer list of matches is a search that is not finished. */
const MOST_AT_ONCE = 200;

/**
 * Each word comes after a space, so that "oh" finds Ohio and not St. John's.
 * @param {string} text
 */
const plain = (text) =>
  ` ${text
    .toLowerCase()
    .replace(/[.'’]/g, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")}`;

/**
 * For a dialog, since it keeps its own state. Its value is a list of ids, absent while none is picked.
 * @param {string} name
 * @param {string} title
 * @param {Site[]} sites
 */
export function facilityPicker(name, title, sites) {
  const searched = sites.map((site) => ({ site, text: plain(`${site.name} ${whereIs(site)}`) }));
  /** @type {Set<Site>} */
  const picked = new Set();
  const input = h("input", {
    type: "search",
    placeholder: "Name, city, county or state",
    autocomplete: "off",
    oninput: () => draw(),
    onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && event.preventDefault(),
  });
  const lists = h("div.picker-lists");

  /** @param {Site[]} more */
  const add = (more) => () => {
    for (const site of more) picked.add(site);
    draw();
    input.focus();
  };
  /** @param {Site} site */
  const offer = (site) =>
    h(
      "button.site-offer",
      { type: "button", key: site.id, onclick: add([site]) },
      h("span", site.name),
      h("small", whereIs(site)),
    );
  /** @param {Site} site */
  const chip = (site) => {
    const onclick = () => {
      picked.delete(site);
      draw();
      input.focus();
    };
    return h(
      "li",
      { key: site.id },
      h("input", { type: "checkbox", name, value: site.id, checked: true, hidden: true, "data-many": true }),
      h(
        "button.button.small",
        { type: "button", "aria-label": `Remove ${site.name}`, onclick },
        site.name,
        icon("close"),
      ),
    );
  };

  function draw() {
    const words = plain(input.value).split(" ");
    const found = searched
      .filter(({ text }) => words.every((word) => text.includes(` ${word}`)))
      .map(({ site }) => site);
    const left = found.filter((site) => !picked.has(site));
    patch(lists, [
      left.length > 0 && h("div.site-offers", left.slice(0, MOST_OFFERED).map(offer)),
      h(
        "div.picker-count",
        h(
          "small",
          { role: "status" },
          found.length
            ? `${number(found.length)} found, ${number(picked.size)} picked`
            : "No facility matches.",
        ),
        left.length > 1 &&
          left.length <= MOST_AT_ONCE &&
          h("button.button.small", { type: "button", onclick: add(left) }, `Add all ${left.length}`),
      ),
      h("ul.picked", { "aria-label": "Picked" }, [...picked].map(chip)),
    ]);
  }

  draw();
  return h("div.picker", h("label.field", h("span.field-name", title), input), lists);
}
