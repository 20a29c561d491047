// Entering bed counts.

import { concept, create } from "../../core/fhir.js";
import { json } from "../../core/http.js";
import { ago } from "../../core/time.js";
import { sumWords, USUAL_FIGURES } from "../../plan/beds.js";
import { form } from "../../ui/actions.js";
import { card, padded } from "../../ui/blocks.js";
import { fieldRow, numberField } from "../../ui/fields.js";

export function bedsCard(id, counts) {
  const run = async (values) => {
    const component = Object.entries(values).map(([figure, valueInteger]) => ({
      code: concept("capacity", figure),
      valueInteger,
    }));
    if (!component.length) throw new Error("Enter at least one count.");
    await create({
      resourceType: "Observation",
      status: "final",
      code: concept("observation", "capacity-report"),
      subject: { reference: `Location/${id}` },
      effectiveDateTime: (await json("GET", "/live/clock")).now,
      component,
    });
    return "Beds reported.";
  };
  // The fields start blank: an old count sent again unseen would pass for a new one.
  const field = ({ code, name }) => {
    const latest = counts.get(code);
    return numberField(code, name, {
      hint: latest
        ? `${latest.stale ? "Stale" : "Last"}: ${latest.value}, ${ago(latest.time)}${sumWords(latest)}`
        : "Never reported",
    });
  };
  return card(
    { title: "Beds", kind: "beds" },
    padded(form({ submit: "Report beds", run }, fieldRow(USUAL_FIGURES.map(field)))),
  );
}
