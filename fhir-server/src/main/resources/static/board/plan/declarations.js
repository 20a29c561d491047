// Past declarations of status, in words.

import { codeOf, extensions, H, idOf, search, searchAll } from "../core/fhir.js";
import { when } from "../core/time.js";
import { details, label } from "../core/words.js";

/** @typedef {import("./types.js").Resource} Resource */

/** @type {Record<string, string>} */
const STANDINGS = {
  "history-only": "Back-dated, so it changed nothing",
  planned: "Planned",
  preliminary: "Awaits approval",
  cancelled: "Never took effect",
  "entered-in-error": "Withdrawn as an error",
};

/**
 * The declarations of some facilities, newest first: all that match, unless `_count` is given.
 * @param {string[]} facilities
 * @param {Record<string, unknown>} filter
 */
export async function readDeclarations(facilities, filter) {
  const found = await (filter._count ? search : searchAll)("Observation", {
    code: "ed-status",
    subject: facilities.map((id) => `Location/${id}`).join(","),
    _sort: "-date,-_lastUpdated",
    ...filter,
  });
  return /** @type {Resource[]} */ (found).map(describeDeclaration);
}

/** @param {Resource} observation */
export function describeDeclaration(observation) {
  /** @param {string} name */
  const given = (name) =>
    /** @type {Resource[]} */ (observation.component ?? [])
      .filter((each) => codeOf(each.code) === name)
      .map(
        ({ valueString, valueCodeableConcept: concept }) =>
          valueString ?? concept.coding?.[0].display ?? concept.text ?? codeOf(concept),
      )
      // A plan's listed reasons, services and needs are sent as codes.
      .map((text) => (/^[a-z]+(-[a-z0-9]+)*$/.test(text) ? label(text) : text))
      .join(", ");
  /** @type {Resource[]} */
  const codings = observation.valueCodeableConcept.coding;
  const own =
    codings.find(({ system }) => system?.startsWith(H) && !system.endsWith("/ed-status")) ?? codings[0];
  const [shown] = extensions(observation, "ed-status");
  const display =
    shown?.declared.code === own.code ? shown.declared.display : (own.display ?? label(own.code));
  const [cause] = extensions(observation, "cause");
  const standing =
    STANDINGS[observation.status] ??
    STANDINGS[observation.meta?.tag?.find((/** @type {Resource} */ { code }) => STANDINGS[code])?.code];
  const relay = observation.performer?.find(
    (/** @type {Resource} */ { reference }) => idOf({ reference }) !== idOf(observation.subject),
  );
  const end = observation.effectivePeriod?.end;
  return {
    /** @type {string} */
    id: observation.id,
    /** @type {string} */
    facility: idOf(observation.subject),
    /** @type {string} */
    at:
      observation.effectiveDateTime ??
      observation.effectiveInstant ??
      observation.effectivePeriod?.start ??
      observation.issued,
    /** @type {string} */
    status: given("ends")
      ? `End of ${given("ends")}`
      : given("service")
        ? `${display} (${given("service")})`
        : display,
    byRule: Boolean(cause),
    authorizedBy: given("authorized-by"),
    /** @type {string} */
    remarks: details(
      standing,
      cause?.reason,
      given("reason"),
      given("affects") && `Affects: ${given("affects")}`,
      given("authorized-by") && `Authorized by ${given("authorized-by")}`,
      end && `Until ${when(end)}`,
      relay?.display && `Recorded by ${relay.display}`,
    ),
  };
}
