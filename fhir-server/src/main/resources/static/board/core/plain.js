// Rewords what the API says to programs for a person: no element paths, operation names or ids.

import { label } from "./words.js";

const TYPES =
  "Observation|Encounter|Task|Location|Organization|Device|Communication|CommunicationRequest|Parameters|PlanDefinition|Subscription|Flag";

const PATH = new RegExp(`\\b(?:${TYPES})(?:\\.[a-z]\\w*(?:\\[\\w+\\]|\\([^()]*\\))?)+`, "g");

const REFERENCE = new RegExp(`\\b(${TYPES})/[\\w-]+(?:\\.[\\w-]+)*`, "g");

/** An id that the engine or the server made up, with or without quotes. */
const ID =
  /\s*['"]?\b(?:[a-z-]*(?:pending|duty|notice|mode|report)-\d+|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\b['"]?/g;

/** @type {[RegExp, string][]} Paths whose last word is not what a form calls them. */
const FIELDS = [
  [/(effective\w*|period)\.start$/i, "start time"],
  [/(effective\w*|period)\.end$/i, "end time"],
  [/effective\w*$/, "time"],
  [/^Observation\.component.*\.value\w*$/, "count"],
  [/^Observation\.value\w*$/, "status"],
  [/^Observation\.subject/, "facility"],
  [/^Encounter\.identifier/, "run number"],
  [/^Encounter\.priority/, "condition"],
  [/^Encounter\.reasonCode/, "special needs"],
  [/^Encounter\.(contained|location).*position$/, "scene"],
];

/** @type {Record<string, string>} */
const THINGS = {
  Observation: "an earlier report",
  Encounter: "another run",
  Location: "the facility",
  Organization: "the facility",
  Device: "the unit",
  PlanDefinition: "the plan",
};

/** @param {string} path */
function fieldName(path) {
  const known = FIELDS.find(([pattern]) => pattern.test(path));
  if (known) return known[1];
  const last =
    /'([^']*)'\)[^(]*$/.exec(path)?.[1] ??
    path
      .replace(/\[\w+\]/g, "")
      .split(".")
      .at(-1) ??
    "";
  return last.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll("-", " ");
}

/** @type {Map<string, string>} */
let roleNames = new Map();

/** @param {{code: string, display: string}[]} roles those of the plan that is shown */
export function setRoles(roles) {
  roleNames = new Map(roles.map(({ code, display }) => [code, display]));
}

/**
 * Puts each role's title for its code. A code of one word reads well as it is.
 * @param {string} text
 */
export const withRoleNames = (text) => text.replace(/\w+(?:-\w+)+/g, (code) => roleNames.get(code) ?? code);

/** @param {string} text */
export function plain(text) {
  const reworded = withRoleNames(text)
    .replace(/ Legal steps: [a-z, -]+\./, "")
    .replace(/ \(rule [\w.-]*\)$/, "")
    .replace(/^at: /, "time: ")
    .replace(/^pending: /, "")
    .replace(/^[a-z]+(?:-[a-z]+)*(?=: )/, (name) => label(name))
    .replace(PATH, fieldName)
    .replace(REFERENCE, (_, type) => THINGS[type] ?? "this item")
    .replace(/\$([a-z][a-z-]+)/g, (_, name) => `“${label(name)}”`)
    .replace(/\bvalue(?:Integer|Decimal)\b/g, "number")
    .replace(/\bvalue(?:String|Code)\b/g, "text")
    .replace(ID, "");
  return reworded === text ? text : reworded.charAt(0).toUpperCase() + reworded.slice(1);
}
