// Bed figures: the usual ones, and each facility's latest counts.

import { h } from "../core/dom.js";
import { idOf, query } from "../core/fhir.js";
import { ago, elapsed, millis } from "../core/time.js";
import { tag } from "../ui/blocks.js";

/** Code, name, and heading of a narrow column, which is joined where it must not break. */
export const USUAL_FIGURES = [
  ["ed-available", "ED beds free", "ED free"],
  ["critical-care-available", "Critical care free", "Critical free"],
  ["telemetry-available", "Telemetry free", "Tele free"],
  ["med-surg-available", "Med-surg free", "Med-\u2060surg free"],
  ["ed-holding", "Held in the ED", "Held in\u00a0ED"],
  ["surge-holding", "Held in surge areas", "Held in surge"],
].map(([code, name, short]) => ({ code, name, short }));

/** `{ plan, name, counts }` by facility id, where `counts` is by figure code. */
export async function readBeds(filter) {
  const answer = await query("Location/$capacity", filter);
  const describe = (facility) => ({
    plan: facility.plan,
    name: facility.location.display,
    counts: new Map(facility.all("count").map((each) => [each.figure.code, each])),
  });
  return new Map(
    answer.all("facility").map((facility) => [idOf(facility.location), describe(facility)]),
  );
}

/** What a count is made of, if it is the sum of a hospital's units. */
export function sumWords({ summed, units, silentUnits }) {
  if (!summed) return "";
  return `, sum of ${units} ${units === 1 ? "unit" : "units"}${silentUnits ? `, ${silentUnits} silent` : ""}`;
}

/** The usual figures that are among these, then any others, so that a feed in LOINC shows too. */
export function figuresToShow(codings, most) {
  const usual = USUAL_FIGURES.filter(({ code }) => codings.some((coding) => coding.code === code));
  const others = [...new Map(codings.map((coding) => [coding.code, coding])).values()]
    .filter(({ code }) => !usual.some((figure) => figure.code === code))
    .map(({ code, display }) => ({
      code,
      name: display,
      short: display.replace(" [#] Facility", ","),
    }));
  const free = ({ name }) => /available|unoccupied/i.test(name);
  return [...usual, ...others.filter(free), ...others.filter((figure) => !free(figure))].slice(
    0,
    most,
  );
}

export function bedCount(figure, latest) {
  if (!latest)
    return h(
      "span.faint",
      h("span", { "aria-hidden": "true" }, "–"),
      h("span.unseen", "not reported"),
    );
  const full = latest.value === 0 && !latest.silentUnits && figure.code.endsWith("-available");
  return h(
    "span.count",
    {
      class: latest.stale ? "stale" : full && "full",
      title: `${figure.name}, counted ${ago(latest.time)}${sumWords(latest)}`,
    },
    latest.summed && h("span", { "aria-hidden": "true" }, latest.silentUnits ? "≥" : "Σ"),
    latest.value,
    latest.summed && h("span.unseen", sumWords(latest)),
    latest.stale && h("span.unseen", " (stale)"),
  );
}

/** The age of the oldest count in the row, so that no figure looks fresher than it is. */
export function countAge(counts) {
  if (!counts.length) return h("span.faint", "Never");
  const oldest = Math.min(...counts.map((each) => millis(each.time)));
  return counts.some((each) => each.stale) ? tag(`Stale, ${elapsed(oldest)}`, "warn") : ago(oldest);
}
