// Requests for a bed and their offers, as pages need them.

import { address, codeOf, extensions, idOf, parameters, parts } from "../../core/fhir.js";
import { exchange } from "../../core/http.js";
import { details } from "../../core/words.js";
import { tag } from "../../ui/blocks.js";
import { toast } from "../../ui/toasts.js";
import { named } from "../ambulances/runs.js";
import { careName, nameIn, PRIORITIES } from "../transport/choices.js";

/** The kinds of bed that the form offers. The API takes any figure of free beds. */
export const BEDS = [
  ["critical-care-available", "Critical care"],
  ["icu-available", "Intensive care"],
  ["telemetry-available", "Telemetry"],
  ["med-surg-available", "Medical or surgical"],
  ["ed-available", "Emergency department"],
  ["beds-available", "Any bed"],
];

/** @typedef {ReturnType<typeof bedOf>} Bed */

/**
 * A request or an offer: both say the same of the patient.
 * @param {any} task
 */
export function bedOf(task) {
  /** @type {any} */
  const input = named(task.input);
  const [progress = parts(undefined)] = extensions(task, "progress");
  return {
    id: /** @type {string} */ (task.id),
    stage: codeOf(task.businessStatus),
    from: idOf(input.from),
    fromName: input.from.display,
    hospital: idOf(task.location),
    hospitalName: task.location?.display,
    request: idOf(task.partOf?.[0]),
    bed: nameIn(BEDS, input.bed.code) ?? input.bed.display,
    age: input.age,
    needs: /** @type {string[]} */ (input.all("need")),
    careLevel: input.careLevel,
    tag: task.for.identifier?.value,
    priority: task.priority,
    note: task.note?.[0].text,
    reason: task.description,
    asked: task.authoredOn,
    lapses: task.restriction?.period.end,
    evacuation: task.groupIdentifier?.value,
    ambulance: Boolean(task.focus),
    nextSteps: /** @type {string[]} */ (progress.all("next-step")),
  };
}

/** @param {Bed} bed */
export const titleOf = (bed) => `${bed.bed}, from ${bed.fromName}`;

/** @param {Bed} bed */
export const urgency = (bed) => PRIORITIES.findIndex(([code]) => code === bed.priority);

/** @param {Bed} bed */
export const tagsOf = (bed) => [
  urgency(bed) > 0 &&
    tag(nameIn(PRIORITIES, bed.priority), bed.priority === "stat" ? "bad" : "warn", undefined),
  bed.ambulance && tag("Ambulance waiting", "bad", "alert"),
  bed.evacuation && tag("Evacuation", "info", undefined),
];

/**
 * @param {any} plan
 * @param {Bed} bed
 */
export const patientLine = (plan, bed) =>
  details(
    bed.tag && `Tag ${bed.tag}`,
    bed.age !== undefined && `Age ${bed.age}`,
    bed.needs.map(plan.needName),
    `${careName(bed.careLevel)} on the road`,
    bed.note,
  );

/**
 * Takes a step on a Task, and gives the words for a toast.
 * @param {{id: string}} task
 * @param {string} name
 * @param {object} values
 * @param {string} done
 */
export async function step(task, name, values, done) {
  const { warnings } = await exchange("POST", address(`Task/${task.id}/$${name}`), parameters(values));
  for (const warning of warnings) toast(warning, "warn");
  return done;
}
