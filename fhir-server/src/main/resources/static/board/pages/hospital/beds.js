// Entering bed counts.

import { concept, create } from "../../core/fhir.js";
import { json } from "../../core/http.js";
import { ago } from "../../core/time.js";
import { sumWords, USUAL_FIGURES } from "../../plan/beds.js";
import { STAY, form } from "../../ui/actions.js";
import { card, padded } from "../../ui/blocks.js";
import { fieldRow, moreFields, numberField } from "../../ui/fields.js";
import { SPECIAL_FIGURES, confirmCounts, figureName } from "./counts.js";

/** The server counts these from the runs. */
const DERIVED = ["ambulances-waiting", "longest-wait", "ambulances-inbound"];

export function bedsCard(id, counts) {
  const named = [...USUAL_FIGURES, ...SPECIAL_FIGURES];
  const others = [...counts.values()]
    .map(({ figure }) => ({ ...figure, name: figureName(figure) }))
    .filter(({ code }) => !DERIVED.includes(code) && !named.some((each) => each.code === code));
  const own = SPECIAL_FIGURES.filter(({ code }) => counts.has(code));
  const unused = SPECIAL_FIGURES.filter(({ code }) => !counts.has(code));
  const coded = (code) => {
    const { system } = [...named, ...others].find((each) => each.code === code);
    return system ? { coding: [{ system, code }] } : concept("capacity", code);
  };
  const run = async (values) => {
    const component = Object.entries(values).map(([figure, valueInteger]) => ({
      code: coded(figure),
      valueInteger,
    }));
    if (!component.length) throw new Error("Enter at least one count.");
    if (!(await confirmCounts(values, counts))) return STAY;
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
    padded(
      form(
        { submit: "Report beds", run },
        fieldRow([...USUAL_FIGURES, ...own].map(field)),
        unused.length > 0 &&
          moreFields("Pediatric, obstetric, psychiatric and burn", fieldRow(unused.map(field))),
        others.length > 0 && moreFields("Your other figures", fieldRow(others.map(field))),
      ),
    ),
  );
}
