// Every registered facility in brief, for maps, filters and pickers.

import { read } from "../core/fhir.js";

/**
 * @typedef {object} Site
 * @property {string} id
 * @property {string} name
 * @property {[number, number]} [position] latitude and longitude
 * @property {string} [city]
 * @property {string} [county]
 * @property {string} [state]
 * @property {string} [plan]
 * @property {string} [status]
 * @property {boolean} [assumed] whether it has never given a status
 * @property {"fresh" | "stale" | "silent"} reporting
 * @property {number} [count] its fresh count of the one figure that was asked for
 */

/** Names and places seldom change, and a state's list is a megabyte. */
const KEPT_MS = 60_000;

/** @type {{ at: number, sites: Site[] } | undefined} */
let kept;

// An import or a new plan must show at once to whoever made it.
addEventListener(
  "acted",
  () => {
    kept = undefined;
  },
  { capture: true },
);

/**
 * @param {Record<string, unknown>} [filter] parameters of `$capacity`
 * @returns {Promise<Site[]>}
 */
export async function readSites(filter = {}) {
  const { features } = await read("Location/$capacity", { ...filter, _format: "geojson" });
  return features.map((/** @type {import("./types.js").Resource} */ { id, geometry, properties }) => ({
    ...properties,
    id,
    position: geometry?.coordinates.toReversed(),
    count: properties[String(filter.figure)],
  }));
}

/** Every facility by name. Its statuses may be a minute old, so it is not for showing them. */
export async function register() {
  if (kept && performance.now() - kept.at < KEPT_MS) return kept.sites;
  const sites = await readSites({ figure: "ed-available", _sort: "name" });
  kept = { at: performance.now(), sites };
  return sites;
}

/**
 * Federal lists write places in capitals.
 * @param {string} name
 */
export const placeName = (name) =>
  name === name.toUpperCase()
    ? name.toLowerCase().replace(/(?<!')\b\p{L}/gu, (first) => first.toUpperCase())
    : name;

/** @param {string} county */
export const bareCounty = (county) => placeName(county).replace(/ (county|parish)$/i, "");

/** @param {{ city?: string, county?: string, state?: string }} site */
export function whereIs({ city, county, state }) {
  const kind = state === "LA" ? "Parish" : "County";
  return [city && placeName(city), county && `${bareCounty(county)} ${kind}`, state]
    .filter(Boolean)
    .join(", ");
}
