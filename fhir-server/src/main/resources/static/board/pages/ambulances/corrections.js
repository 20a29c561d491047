// The buttons that put a run right: a changed patient, a doubtful scene, a wrong or double record.

import { address, code, parameters, typed } from "../../core/fhir.js";
import { exchange } from "../../core/http.js";
import { askButton } from "../../ui/actions.js";
import { anyOf, checkField, oneOf, selectField, textField } from "../../ui/fields.js";
import { showAnswer } from "./request.js";
import { assignmentOf, takeStep } from "./runs.js";

/**
 * @typedef {object} Run
 * @property {string} id
 * @property {string} number
 * @property {string} step
 * @property {boolean} critical
 * @property {string[]} needs
 * @property {string[]} nextSteps
 */

/** Long enough for a cold GPS fix, and short enough to wait for beside a patient. */
const LOCATING_MS = 5000;

/** @returns {Promise<GeolocationCoordinates>} */
function position() {
  return new Promise((resolve, reject) =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(coords),
      () => reject(new Error("This device did not give its position. Untick that, and send again.")),
      { timeout: LOCATING_MS },
    ),
  );
}

/**
 * @param {any} plan
 * @param {Run} run
 */
export function updateButton(plan, run) {
  /** @param {{acuity: string, needs?: string[], resolved?: string[], here: boolean}} values */
  const update = async ({ acuity, needs = [], resolved = [], here }) => {
    const now = here ? await position() : undefined;
    const { answer, warnings } = await exchange(
      "POST",
      address(`Encounter/${run.id}/$update-patient`),
      parameters({
        acuity: code(acuity),
        need: needs.map(code),
        resolved: resolved.map(code),
        latitude: typed("Decimal", now?.latitude),
        longitude: typed("Decimal", now?.longitude),
      }),
    );
    showAnswer(plan, assignmentOf(answer), warnings, `Run ${run.number}: go to`);
  };
  /** @type {{code: string, display: string}[]} */
  const known = plan.choices.all("need");
  /** @param {boolean} had */
  const needs = (had) =>
    known.filter((need) => run.needs.includes(need.code) === had).map((need) => [need.code, need.display]);
  const acuities = [
    ["stable", "Stable"],
    ["critical", "Critical"],
  ];
  return (
    run.nextSteps.includes("update-patient") &&
    askButton(
      "Update patient",
      { submit: "Get new answer", look: { about: `run ${run.number}` }, run: update },
      oneOf(
        "acuity",
        "Condition",
        acuities,
        /** @type {any} */ ({ value: run.critical ? "critical" : "stable" }),
      ),
      anyOf("needs", "The patient now has", needs(false)),
      run.needs.length > 0 && anyOf("resolved", "No longer has", needs(true)),
      checkField("here", "The patient is where this device is now"),
    )
  );
}

/** @param {Run} run */
export function confirmSceneButton(run) {
  return (
    run.nextSteps.includes("confirm-scene") &&
    askButton("Confirm far scene", {
      text: "No ED of this plan is near the scene. A missing minus sign or a swapped latitude and longitude does that. Confirm only if the patient really is that far away.",
      submit: "The scene is right",
      kind: "danger",
      look: { about: `run ${run.number}` },
      run: () => takeStep(run, "confirm-scene"),
    })
  );
}

/**
 * @param {Run} run
 * @param {Run[]} runs those that it may duplicate
 */
export function correctButton(run, runs) {
  const choices = [
    ...(run.nextSteps.includes("undo-arrival") ? [["undo-arrival", "It has not arrived yet"]] : []),
    ...runs
      .filter((other) => other !== run)
      .map((other) => [`merge ${other.id}`, `It is the same patient as run ${other.number}`]),
    ["mark-in-error", "It never happened"],
  ];
  /** @param {{wrong: string, reason?: string}} values */
  const correct = ({ wrong, reason }) => {
    const kept = runs.find((other) => wrong === `merge ${other.id}`);
    return kept
      ? takeStep(kept, "merge", { duplicate: code(run.id) })
      : takeStep(run, wrong, wrong === "mark-in-error" ? { reason } : {});
  };
  return (
    run.step === "arrived" &&
    askButton(
      "Correct",
      { title: `Correct run ${run.number}`, look: { about: `run ${run.number}` }, run: correct },
      selectField(
        "wrong",
        "What is wrong",
        choices,
        /** @type {any} */ ({ blank: "Choose", required: true }),
      ),
      textField("reason", "Why, if it never happened"),
    )
  );
}
