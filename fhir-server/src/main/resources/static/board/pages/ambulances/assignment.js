// An assignment's reasons, directives and alternatives.

import { h } from "../../core/dom.js";
import { details, list } from "../../core/words.js";
import { callout, tag } from "../../ui/blocks.js";
import { loadLine, routeLine } from "./runs.js";

const VERDICTS = {
  accept: ["Accepts", "good"],
  consult: ["Consult first", "warn"],
  divert: ["Diverts", "bad"],
};

/** A crew has no time for more. */
const MOST_ALTERNATIVES = 4;

export function assignmentDetails(plan, run) {
  const alternative = (each) =>
    h(
      "li",
      h("span", each.name, h("small", routeLine(each)), h("small", loadLine(each))),
      each.warning && tag("Backed up", "warn"),
      tag(...VERDICTS[each.verdict]),
    );
  return h(
    "div.assignment",
    h("p", run.reason),
    run.assumptions.map((assumption) => h("p.quiet", assumption)),
    run.held && callout("warn", h("strong", "Held. "), holdText(plan, run)),
    run.directives.map((directive) => callout("info", directive)),
    run.declines.map((each) =>
      h(
        "p.quiet",
        details(
          `Declined ${each.name}: ${each.reason}`,
          each.allowed ? "allowed by the plan" : "against the plan",
        ),
      ),
    ),
    // An ED that would accept an emergency has not thereby accepted a transfer.
    !run.transfer && run.alternatives.length > 0 && [
      h("h3", "Alternatives"),
      h("ol.alternatives", run.alternatives.slice(0, MOST_ALTERNATIVES).map(alternative)),
    ],
  );
}

function holdText(plan, run) {
  if (!run.destination && run.transfer)
    return run.requested
      ? `Dispatch has yet to confirm that ${run.requested.name} accepts this transfer.`
      : "Do not leave for another hospital until dispatch or a coordinator names one. If the patient worsens, use Update patient.";
  if (!run.destination) return "Every ED is closed.";
  const awaited = list(
    run.awaiting.map((each) =>
      each === "refusal-form" ? "a signed refusal form" : plan.roleName(each),
    ),
  );
  return `Start toward ${run.destination.name}. ${run.requested ? `Going to ${run.requested.name}` : "The destination"} waits for ${awaited}.`;
}
