// What dispatch has to say to the whole region, in its own words.

import { h } from "../core/dom.js";
import { search } from "../core/fhir.js";
import { ago, HOUR, millis, now, when } from "../core/time.js";
import { askButton } from "../ui/actions.js";
import { checkField, longTextField } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { command } from "./commands.js";

/** @typedef {import("./types.js").Plan} Plan */
/** @typedef {import("./types.js").Resource} Resource */

/** Half a shift. An older one is still among the notices. */
const SHOWN_FOR = 4 * HOUR;

/**
 * The latest only, so that a new one corrects the one before.
 * @param {Plan} plan
 * @returns {Promise<Resource[]>}
 */
export const readBroadcasts = (plan) =>
  search("Communication", { plan: plan.id, medium: "broadcast", _sort: "-sent,-_lastUpdated", _count: 1 });

/** @param {Resource[]} broadcasts */
export function broadcastBanner([latest]) {
  return (
    latest &&
    now() - millis(latest.sent) < SHOWN_FOR &&
    h(
      "section.broadcast.info",
      { "aria-label": "Broadcast" },
      icon("radio"),
      h("p", latest.payload[0].contentString),
      h("small", `Dispatch, ${when(latest.sent)}, ${ago(latest.sent)}`),
    )
  );
}

/** @param {Plan} plan */
export const broadcastButton = (plan) =>
  askButton(
    "Write a broadcast",
    {
      text: "It goes to every ED and crew, and stands on the region's board for 4 hours or until the next one. Name no patient.",
      submit: "Send to the region",
      look: { icon: "radio" },
      run: (/** @type {import("./types.js").Values} */ values) =>
        command(plan.path("$broadcast"), values, "The broadcast is sent."),
    },
    longTextField("text", "Message", { required: true, maxlength: 500 }),
    checkField("confirm", "Ask each ED to confirm that it got it"),
  );
