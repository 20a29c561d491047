// Incidents and casualties as pages need them.

import { codeOf, extensions, idOf, read, resourcesOf, searchAll } from "../../core/fhir.js";
import { details, label } from "../../core/words.js";
import { tag } from "../../ui/blocks.js";
import { named } from "../ambulances/runs.js";

/** @typedef {"immediate" | "delayed" | "minor"} Polled */
/** @typedef {{capacity?: number, remaining?: number, enRoute: number, arrived: number, walkIns: number}} Load */
/**
 * @typedef {{id: string, name: string, minutes: number, closed: boolean, poll?: string, answered?: string}
 *   & Record<Polled, Load>} Ed
 */
/** @typedef {ReturnType<typeof incidentOf>} Incident */
/** @typedef {ReturnType<typeof casualtyOf>} Casualty */

/** @type {Polled[]} */
export const POLLED = ["immediate", "delayed", "minor"];

/**
 * Each category's colour and tone, in the order in which casualties leave a scene.
 *
 * @type {Record<string, [string, string?]>}
 */
const TRIAGE = {
  immediate: ["Red", "bad"],
  delayed: ["Yellow", "warn"],
  expectant: ["Gray"],
  minor: ["Green", "good"],
  deceased: ["Black", "closed"],
};

/** @param {string} triage */
export const triageName = (triage) => `${TRIAGE[triage][0]}, ${triage}`;

export const triageChoices = () => Object.keys(TRIAGE).map((triage) => [triage, triageName(triage)]);

/** @param {string} triage */
export const triageTag = (triage) => tag(triageName(triage), TRIAGE[triage][1], undefined);

/** @param {any} task */
export function incidentOf(task) {
  const input = /** @type {any} */ (named(task.input));
  return {
    id: /** @type {string} */ (task.id),
    name: /** @type {string} */ (task.description),
    open: task.status === "in-progress",
    drill: Boolean(input.drill),
    expected: /** @type {number | undefined} */ (input.expected),
    opened: /** @type {string} */ (task.authoredOn),
    eds: /** @type {Ed[]} */ (
      extensions(task, "incident-ed").map((/** @type {any} */ line) => ({
        ...line,
        id: idOf(line.facility),
        name: line.facility.display,
      }))
    ),
  };
}

/** @param {any} task */
export function casualtyOf(task) {
  const [input, output] = /** @type {any[]} */ ([named(task.input), named(task.output)]);
  return {
    id: /** @type {string} */ (task.id),
    tag: /** @type {string} */ (task.for.identifier.value),
    triage: /** @type {string} */ (input.triage),
    age: /** @type {number | undefined} */ (input.age),
    needs: /** @type {string[]} */ (input.all("need")),
    stage: /** @type {string} */ (codeOf(task.businessStatus)),
    since: /** @type {string} */ (extensions(task, "progress")[0].all("reached-step").at(-1).at),
    facility: /** @type {string | undefined} */ (idOf(task.location)),
    facilityName: /** @type {string | undefined} */ (task.location?.display),
    callSign: /** @type {string | undefined} */ (output.callSign),
    walkIn: Boolean(output.walkIn),
    warning: /** @type {string | undefined} */ (output.warning),
  };
}

/**
 * The open incidents, real ones first.
 *
 * @param {any} plan
 */
export async function readOpenIncidents(plan) {
  const query = { plan: plan.id, code: "incident", status: "in-progress", _sort: "-authored-on" };
  return (await searchAll("Task", query)).map(incidentOf).sort((a, b) => Number(a.drill) - Number(b.drill));
}

/**
 * Those that the login may see, the most urgent first.
 *
 * @param {Incident} incident
 * @returns {Promise<Casualty[]>}
 */
export async function readCasualties(incident) {
  const rank = (/** @type {Casualty} */ casualty) => Object.keys(TRIAGE).indexOf(casualty.triage);
  /** @type {Casualty[]} */
  const all = resourcesOf(await read(`Task/${incident.id}/$casualties`, {})).map(casualtyOf);
  return all.sort((a, b) => rank(a) - rank(b));
}

/** @param {Incident} incident */
export const incidentName = (incident) => (incident.drill ? `DRILL: ${incident.name}` : incident.name);

/**
 * @param {any} plan
 * @param {Casualty} casualty
 */
export const casualtyLine = (plan, casualty) =>
  details(
    casualty.age !== undefined && `Age ${casualty.age}`,
    casualty.needs.map(plan.needName),
    casualty.callSign,
    casualty.walkIn && "Walk-in",
  );

/** @param {Casualty} casualty */
export const stageName = ({ stage }) =>
  ({ "at-scene": "At the scene", unaccounted: "Unaccounted for" })[stage] ?? label(stage);
