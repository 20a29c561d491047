// Ambulance runs as pages need them, and the pieces that crews and hospitals both see.

import { h } from "../../core/dom.js";
import { codeOf, extensions, idOf, parameters, parts, searchAll } from "../../core/fhir.js";
import { withRoleNames } from "../../core/plain.js";
import { MINUTE, ago, countdown, elapsed, millis, now, span, timeOfDay, when } from "../../core/time.js";
import { count, details, label, number } from "../../core/words.js";
import { post } from "../../plan/commands.js";
import { button } from "../../ui/actions.js";
import { tag } from "../../ui/blocks.js";
import { withContacts } from "./contact.js";

/** For a run that was sent without a number; its id would mean nothing to anyone. */
const NO_NUMBER = "without a number";

/** The runs on their way, newest first, then those that wait for an ED to take over. */
export async function readRuns(plan, filter = {}) {
  const [moving, encounters] = await Promise.all([
    searchAll("Task", {
      plan: plan.id,
      code: "destination-assignment",
      status: "requested,accepted,in-progress,on-hold",
      _sort: "-authored-on",
      ...filter,
    }),
    searchAll("Encounter", { plan: plan.id, status: "in-progress,arrived", ...filter }),
  ]);
  const waiting = encounters
    .filter(({ status }) => status === "arrived")
    .map((encounter) => arrivalOf(plan, encounter));
  const runs = [
    ...moving.map(assignmentOf).filter((run) => !waiting.some(({ id }) => id === run.id)),
    ...waiting,
  ];
  return withContacts(plan, runs, encounters);
}

/** A Task's inputs or outputs as parts, named by their codes. */
export const named = (entries = []) =>
  parts({ part: entries.map(({ type, ...value }) => ({ name: codeOf(type), ...value })) });

const place = (reference) => reference && { id: idOf(reference), name: reference.display };

export function assignmentOf(task) {
  const [input, output] = [named(task.input), named(task.output)];
  const [progress = parts()] = extensions(task, "progress");
  const annotated = (name, extension) =>
    output
      .all(name)
      .map((reference) => ({ ...place(reference), ...extensions(reference, extension)[0] }));
  return {
    id: idOf(task.encounter),
    number: task.encounter?.display ?? NO_NUMBER,
    step: codeOf(task.businessStatus),
    since: progress.all("reached-step").at(-1)?.at ?? task.authoredOn,
    held: output.held,
    left: progress.all("reached-step").find(({ step }) => step === "en-route")?.at,
    critical: input.acuity === "critical",
    age: input.age,
    transfer: input.transfer,
    needs: input.all("need"),
    destination: place(task.location),
    route: output,
    warnings: output.all("warning"),
    assumptions: output.all("assumption"),
    updated: progress.updated,
    reason: withRoleNames(task.description ?? ""),
    requested: place(output.requested),
    awaiting: output.all("awaiting"),
    directives: output.all("directive").map((directive) => directive.text),
    alternatives: annotated("alternative", "route"),
    declines: annotated("decline", "decline"),
    acknowledged: progress.acknowledged,
    nextSteps: progress.all("next-step"),
  };
}

function arrivalOf(plan, encounter) {
  const { location, period } = encounter.location.at(-1);
  const assigned = encounter.location.length > 1;
  return {
    id: encounter.id,
    number: encounter.identifier?.[0].value ?? NO_NUMBER,
    step: "arrived",
    since: period?.start ?? encounter.meta.lastUpdated,
    critical: codeOf(encounter.priority) === "critical",
    needs: (encounter.reasonCode ?? []).map(codeOf),
    destination: { id: idOf(location), name: plan.facilityName(idOf(location)) },
    nextSteps: ["transfer-care", "mark-in-error", ...(assigned ? ["undo-arrival"] : [])],
  };
}

export const runName = (run) => details(run.callSign, `Run ${run.number}`);

/** When a run that has left should arrive. Its travel time counts from its last known position. */
export function expectedAt(run) {
  if (!run.left || !run.route.travelTime) return undefined;
  return Math.max(millis(run.left), millis(run.updated ?? 0)) + run.route.travelTime.value * MINUTE;
}

export function arrivalLine(run) {
  const at = expectedAt(run);
  if (!at) return run.route?.travelTime && `Not left yet; ${run.route.travelTime.value} min away`;
  return at > now()
    ? [h("strong.eta", `Arrives in ${countdown(at).replace(/^0:0?/, "")}`), `, about ${timeOfDay(at)}`]
    : [h("strong.eta", "Due now"), `, expected ${timeOfDay(at)}`];
}

export function runTags(run) {
  return [
    run.critical && tag("Critical", "bad", "alert"),
    run.updated && tag(`Updated ${when(run.updated)}`, "warn"),
    run.held
      ? tag("Held", "warn", "clock")
      : tag(label(run.step), run.step === "arrived" ? "warn" : "info"),
  ];
}

export function patientLine(plan, run) {
  return details(
    run.transfer && "Transfer",
    !run.critical && "Stable",
    typeof run.age === "number" && `Age ${run.age}`,
    run.needs.map(plan.needName),
    run.signer && `Refusal form signed by ${run.signer}`,
  );
}

export function routeLine({ distance, travelTime, travelTimeEstimated }) {
  return (
    travelTime &&
    `${travelTime.value} min${travelTimeEstimated ? " (estimated)" : ""}, ${number(distance.value)} km`
  );
}

export const destinationName = (run) =>
  run.destination?.name ?? (run.transfer ? "No receiving hospital yet" : "No ED is open");

export function loadLine({ inbound, waiting, longestWait, edBeds }) {
  return (
    inbound !== undefined &&
    details(
      `${inbound} inbound`,
      `${waiting} waiting${longestWait ? `, longest ${span(longestWait.value * MINUTE)}` : ""}`,
      edBeds === undefined ? "ED beds unknown" : count(edBeds, "free ED bed"),
    )
  );
}

export function progressLine(run) {
  if (run.step === "arrived") return `Arrived ${when(run.since)}, waiting ${elapsed(run.since)}`;
  return details(`${label(run.step)} ${ago(run.since)}`, routeLine(run.route));
}

export function takeStep(run, step, values = {}) {
  return post(`Encounter/${run.id}/$${step}`, parameters(values), `Run ${run.number} is updated.`);
}

/** A button for a step that needs nothing typed, if the step is legal now. */
export function stepButton(run, step, text, { kind, values } = {}) {
  return (
    run.nextSteps.includes(step) &&
    button(text, () => takeStep(run, step, values), { kind, about: `run ${run.number}` })
  );
}
