// Tells what came of an action.

import { h } from "../core/dom.js";
import { plain } from "../core/plain.js";
import { icon } from "./icons.js";

/** Time enough to read a sentence. A warning or a failure stays until it is dismissed. */
const SHOWN_MS = 6_000;

const MOST_SHOWN = 3;

export function toast(text, tone = "good") {
  const shelf = document.getElementById("toasts");
  const note = h(
    "div.toast",
    { class: tone, role: tone === "bad" && "alert" },
    icon(tone === "good" ? "check" : "alert"),
    h("p", tone === "good" ? text : plain(text)),
    h(
      "button.bare",
      { type: "button", "aria-label": "Dismiss", onclick: () => note.remove() },
      icon("close"),
    ),
  );
  if (shelf.children.length >= MOST_SHOWN)
    (shelf.querySelector(".toast.good") ?? shelf.firstChild).remove();
  shelf.append(note);
  if (tone === "good") setTimeout(() => note.remove(), SHOWN_MS);
}

export function clearToasts() {
  document.getElementById("toasts").replaceChildren();
}
