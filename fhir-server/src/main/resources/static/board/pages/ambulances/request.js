// The form that asks where to take a patient.

import { h } from "../../core/dom.js";
import { H, address, concept, isGiven, operate } from "../../core/fhir.js";
import { exchange } from "../../core/http.js";
import { plain } from "../../core/plain.js";
import { label } from "../../core/words.js";
import { button, form, show } from "../../ui/actions.js";
import { callout, card, padded } from "../../ui/blocks.js";
import {
  anyOf,
  checkField,
  fieldRow,
  moreFields,
  numberField,
  oneOf,
  selectField,
  textField,
  valuesOf,
} from "../../ui/fields.js";
import { map } from "../../ui/map.js";
import { assignmentDetails } from "./assignment.js";
import { crewFields } from "./contact.js";
import { assignmentOf, destinationName, loadLine, routeLine, stepButton } from "./runs.js";

const LOCATING_MS = 10_000;

export function edChoices(plan) {
  return plan.facilities
    .filter(({ kind }) => kind === "ed")
    .map(({ id, name, effective }) => [
      id,
      effective === "open" ? name : `${name} (${label(effective)})`,
    ]);
}

export const acuityField = () =>
  oneOf(
    "acuity",
    "Condition",
    [
      ["stable", "Stable"],
      ["critical", "Critical"],
    ],
    { value: "stable" },
  );

export function encounter(plan, values) {
  const facility = (id) => id && { reference: `Location/${id}` };
  const extension = [
    ["plan", "Code", plan.id],
    ["call-sign", "String", values.callSign],
    ["callback", "String", values.callback],
    ["age", "Integer", values.age],
    ["height", "Decimal", values.height],
    ["weight", "Decimal", values.weight],
    ["trauma-score", "Integer", values.traumaScore],
    ["prefers", "Reference", facility(values.prefers)],
    ["discharged-from", "Reference", facility(values.dischargedFrom)],
    ["insists", "Boolean", values.insists],
    ["transfer", "Boolean", values.transfer],
    ["mass-casualty", "Boolean", values.massCasualty],
  ].flatMap(([name, type, value]) =>
    isGiven(value) && value !== false
      ? { url: `${H}/StructureDefinition/${name}`, [`value${type}`]: value }
      : [],
  );
  return {
    resourceType: "Encounter",
    extension,
    ...(values.number && { identifier: [{ system: `${H}/sid/run-number`, value: values.number }] }),
    status: "in-progress",
    class: { system: "http://terminology.hl7.org/CodeSystem/v3-ActCode", code: "FLD" },
    priority: concept("acuity", values.acuity),
    ...(values.needs?.length && { reasonCode: values.needs.map(plan.needConcept) }),
  };
}

function withScene(plan, values) {
  const { latitude, longitude } = values;
  return {
    ...encounter(plan, values),
    contained: [{ resourceType: "Location", id: "scene", position: { latitude, longitude } }],
    location: [{ location: { reference: "#scene" } }],
  };
}

const requestForm = () => document.querySelector("form[data-key=request]");

/** The two fields are the only record of the scene, so the pin can never disagree with what is sent. */
function scene() {
  const { latitude, longitude } = requestForm() ? valuesOf(requestForm()) : {};
  return isGiven(latitude) && isGiven(longitude) ? { latitude, longitude } : undefined;
}

function setScene(position) {
  for (const name of ["latitude", "longitude"])
    requestForm().elements[name].value = position[name].toFixed(4);
  dispatchEvent(new Event("acted"));
}

function locate() {
  return new Promise((resolve, reject) =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(setScene(coords)),
      () => reject(new Error("This device did not give its position. Tap the map instead.")),
      { timeout: LOCATING_MS },
    ),
  );
}

export function showAnswer(plan, run, warnings, title, ...more) {
  return show(
    title,
    [...new Set([...warnings, ...run.warnings])].map((warning) => callout("warn", plain(warning))),
    h(
      "p.destination",
      h("strong", destinationName(run)),
      h("span", routeLine(run.route)),
      h("span", loadLine(run.route)),
    ),
    assignmentDetails(plan, run),
    more,
  );
}

export function requestCard(plan, forOwnCrew) {
  const request = async (values) => {
    const { answer, warnings } = await exchange(
      "POST",
      address("Encounter/$request-destination"),
      withScene(plan, values),
    );
    const run = assignmentOf(answer);
    const earlier =
      run.step !== "offered" &&
      callout(
        "warn",
        `This run number is already in use, and the run is ${label(run.step).toLowerCase()}. For another patient, use another number.`,
      );
    const dialog = showAnswer(
      plan,
      run,
      warnings,
      `Run ${run.number}: go to`,
      earlier,
      h(
        "div.actions",
        { onclick: () => dialog.close() },
        stepButton(run, "accept", "Accept", { kind: "primary" }),
      ),
    );
  };
  const advise = async () => {
    if (!scene()) throw new Error("Give the scene first.");
    const advice = await operate("Encounter/$advise", {
      run: withScene(plan, valuesOf(requestForm())),
    });
    const run = assignmentOf(advice.assignment);
    showAnswer(plan, run, advice.all("warning"), "Advice only: nothing is recorded");
  };
  const eds = edChoices(plan);
  const degrees = (name, most) =>
    numberField(name, label(name), { required: true, step: "any", min: -most, max: most });
  return card(
    {
      title: "Ask for a destination",
      kind: "request",
      aside: button("Use my position", locate, { kind: "small", icon: "pin" }),
    },
    map(plan.facilities, { scene: scene(), onPick: setScene }),
    padded(
      form(
        {
          key: "request",
          submit: "Get destination",
          run: request,
          extra: button("Advice only", advise),
        },
        h("p.quiet", "Tap the map where the scene is, or type its position."),
        fieldRow(degrees("latitude", 90), degrees("longitude", 180)),
        fieldRow(
          textField("number", "Run number", { required: true }),
          numberField("age", "Age in years", { max: 130 }),
        ),
        acuityField(),
        crewFields(forOwnCrew),
        moreFields(
          "Special needs",
          anyOf(
            "needs",
            "The patient has",
            plan.choices.all("need").map(({ code, display }) => [code, display]),
          ),
        ),
        moreFields(
          "Preference, size and trauma score",
          selectField("prefers", "Asks for", eds, { blank: "No preference" }),
          checkField("insists", "Insists on it"),
          checkField("transfer", "Is a transfer to it"),
          checkField("massCasualty", "Was placed there by the incident commander"),
          selectField("dischargedFrom", "Recently discharged from", eds, { blank: "None" }),
          fieldRow(
            numberField("height", "Height (cm)", { step: "any" }),
            numberField("weight", "Weight (kg)", { step: "any" }),
            numberField("traumaScore", "Trauma score", { min: undefined }),
          ),
        ),
      ),
    ),
  );
}
