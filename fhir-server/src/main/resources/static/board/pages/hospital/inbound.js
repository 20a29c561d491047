// The patients on their way to one ED, and those waiting to be taken over.

import { code } from "../../core/fhir.js";
import { when } from "../../core/time.js";
import { card, item, items, tag } from "../../ui/blocks.js";
import { correctButton } from "../ambulances/corrections.js";
import { patientLine, progressLine, runTags, stepButton } from "../ambulances/runs.js";

export function inboundCard(plan, id, runs) {
  const here = runs.filter((run) => run.destination?.id === id);
  const entry = (run) =>
    item({
      key: run.id,
      title: `Run ${run.number}`,
      tags: [
        runTags(run),
        run.acknowledged &&
          run.step !== "arrived" &&
          tag(`Expected since ${when(run.acknowledged)}`, "good", "check"),
      ],
      lines: [patientLine(plan, run), progressLine(run)],
      actions: [
        stepButton(run, "arrive", "Arrived", { values: { facility: code(id) } }),
        !run.acknowledged &&
          run.step !== "arrived" &&
          stepButton(run, "acknowledge", "Accept patient", { kind: "primary" }),
        stepButton(run, "transfer-care", "Care transferred", { kind: "primary" }),
        correctButton(run, here),
      ],
    });
  return card(
    { title: "Inbound patients", tally: here.length },
    items(here.map(entry), "No ambulance is on its way."),
  );
}
