// The patients on their way to one ED, and those waiting to be taken over.

import { code } from "../../core/fhir.js";
import { MINUTE, millis, now, when } from "../../core/time.js";
import { card, item, items, tag } from "../../ui/blocks.js";
import { edContact } from "../ambulances/contact.js";
import { correctButton } from "../ambulances/corrections.js";
import {
  arrivalLine,
  expectedAt,
  patientLine,
  progressLine,
  runName,
  runTags,
  stepButton,
} from "../ambulances/runs.js";

const isUrgent = (run) => run.critical || run.alerts.some(({ kind }) => kind === "inbound");

/** When it came or should come; a crew that has not left is taken to leave now. */
const atTheDoor = (run) =>
  run.step === "arrived"
    ? millis(run.since)
    : (expectedAt(run) ?? now() + run.route.travelTime.value * MINUTE);

export function inboundCard(plan, id, runs) {
  const here = runs
    .filter((run) => run.destination?.id === id)
    .sort((a, b) => isUrgent(b) - isUrgent(a) || atTheDoor(a) - atTheDoor(b));
  const entry = (run) =>
    item(
      {
        key: run.id,
        title: runName(run),
        tags: [
          !run.critical && isUrgent(run) && tag("Time-critical", "bad", "clock"),
          runTags(run),
          run.acknowledged &&
            run.step !== "arrived" &&
            tag(`Expected since ${when(run.acknowledged)}`, "good", "check"),
        ],
        lines: [
          run.step === "arrived" ? progressLine(run) : arrivalLine(run),
          patientLine(plan, run),
        ],
        actions: [
          stepButton(run, "arrive", "Arrived", { values: { facility: code(id) } }),
          !run.acknowledged &&
            run.step !== "arrived" &&
            stepButton(run, "acknowledge", "Accept patient", { kind: "primary" }),
          stepButton(run, "transfer-care", "Care transferred", { kind: "primary" }),
          correctButton(run, here),
        ],
      },
      edContact(run),
    );
  return card(
    { title: "Inbound patients", tally: here.length },
    items(here.map(entry), "No ambulance is on its way."),
  );
}
