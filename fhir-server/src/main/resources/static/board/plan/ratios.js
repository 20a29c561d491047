// The rotation: each ED's patients against its ratio, and changes of ratio.

import { h } from "../core/dom.js";
import { code, typed } from "../core/fhir.js";
import { instantOf, when } from "../core/time.js";
import { list } from "../core/words.js";
import { askButton } from "../ui/actions.js";
import { card, table, tag } from "../ui/blocks.js";
import { meter } from "../ui/charts.js";
import { numberField, timeField } from "../ui/fields.js";
import { command } from "./commands.js";

export function ratioButton(plan, tally) {
  const name = plan.facilityName(tally.facility);
  const running = tally.round > 0;
  const approvers = list(plan.choices.all("ratio-approval").map(plan.roleName));
  const run = ({ ratio, until }) =>
    command(
      plan.path("$set-ratio"),
      {
        facility: code(tally.facility),
        ratio,
        until: typed("DateTime", instantOf(until)),
        "request-approval": true,
      },
      `${name} now has a ratio of ${ratio}.`,
    );
  return askButton(
    "Change",
    {
      title: `Ratio of ${name}`,
      text: running
        ? "During a rotation a ratio may rise, but not fall."
        : `This change lasts.${approvers && ` It needs approval: ${approvers}.`}`,
      submit: "Set ratio",
      look: { kind: "small", about: `ratio of ${name}` },
      run,
    },
    numberField("ratio", "Patients in each round", { required: true, value: tally.ratio }),
    running &&
      timeField("until", "Until", {
        hint: "Leave it blank to keep the rise to the end of the rotation.",
      }),
  );
}

export function rotationCard({ plan }) {
  const tallies = plan.situation.all("tally");
  if (!tallies.length) return undefined;
  const running = tallies[0].round > 0;
  const total = (field) => tallies.reduce((sum, tally) => sum + tally[field], 0);
  const slots = ({ ratio, slotsLeft }) =>
    h(
      "span.slots",
      meter(Math.max(0, ratio - slotsLeft), ratio),
      slotsLeft < 0 ? `${-slotsLeft} over` : `${slotsLeft} left`,
    );
  const raised = (tally) =>
    tally.ratio > tally.baseRatio &&
    tag(
      `from ${tally.baseRatio}${tally.raisedUntil ? ` until ${when(tally.raisedUntil)}` : ""}`,
      "info",
    );
  return card(
    {
      title: "Rotation",
      aside: h(
        "span.quiet",
        running
          ? `Round ${tallies[0].round} · ${total("count")} placed · ${total("ratio")} slots a round`
          : "Not running",
      ),
    },
    table({
      rows: tallies,
      key: (tally) => tally.facility,
      kind: "dense",
      columns: [
        { title: "ED", cell: (tally) => plan.facilityName(tally.facility) },
        { title: "Ratio", kind: "number", cell: (tally) => [raised(tally), " ", tally.ratio] },
        running && { title: "Patients", kind: "number", cell: (tally) => tally.count },
        running && { title: "This round", cell: slots },
        { title: "", kind: "act", cell: (tally) => ratioButton(plan, tally) },
      ],
    }),
  );
}
