// The buttons and forms by which an incident goes on.

import { h } from "../../core/dom.js";
import { address, code, concept, H, isGiven, parameters, query, uniqueIdentifier } from "../../core/fhir.js";
import { exchange } from "../../core/http.js";
import { choose } from "../../core/route.js";
import { details } from "../../core/words.js";
import { command, post } from "../../plan/commands.js";
import * as actions from "../../ui/actions.js";
import * as fields from "../../ui/fields.js";
import { map } from "../../ui/map.js";
import { toast } from "../../ui/toasts.js";
import { casualtyOf, incidentName, POLLED, triageChoices, triageName } from "./incident.js";

/** @import { Casualty, Ed, Incident } from "./incident.js" */

const { ask, askButton, button, form } = /** @type {any} */ (actions);
const { anyOf, checkField, fieldRow, moreFields, numberField, oneOf, selectField, textField } =
  /** @type {any} */ (fields);

/** As many as a commander can weigh at a glance. The rest are in a list. */
const SUGGESTED = 4;

/** Long enough for a cold GPS fix. */
const LOCATING_MS = 10_000;

/**
 * @param {string} kind
 * @param {[string, string, unknown][]} inputs each a name, a type and a value
 */
const task = (kind, inputs) => ({
  resourceType: "Task",
  status: "requested",
  intent: "order",
  code: concept("task", kind),
  input: inputs
    .filter(([, , value]) => isGiven(value))
    .map(([name, type, value]) => ({ type: concept("movement", name), [`value${type}`]: value })),
});

/** @param {string[]} needs @returns {[string, string, unknown][]} */
const needInputs = (needs = []) => needs.map((need) => ["need", "Code", need]);

/** @param {any} plan @param {string} title */
const needsField = (plan, title) =>
  anyOf(
    "needs",
    title,
    plan.choices.all("need").map((/** @type {any} */ need) => [need.code, need.display]),
  );

/** @param {object} resource */
async function create(resource) {
  const { answer, warnings } = await exchange("POST", address("Task"), resource, {
    Prefer: "return=representation",
  });
  for (const warning of warnings) toast(warning, "warn");
  return answer;
}

/** @param {string} id @param {string} value */
async function setStatus(id, value) {
  const { warnings } = await exchange(
    "PATCH",
    address(`Task/${id}`),
    [{ op: "replace", path: "/status", value }],
    { "Content-Type": "application/json-patch+json" },
  );
  for (const warning of warnings) toast(warning, "warn");
}

/** @param {any} plan */
export function openButton(plan) {
  const open = () => {
    const identifier = [uniqueIdentifier()];
    /** @param {any} values */
    const run = async ({ name, latitude, longitude, drill, expected, needs }) => {
      const opened = await create({
        ...task("incident", [
          ["drill", "Boolean", drill],
          ["expected", "Integer", expected],
          ...needInputs(needs),
        ]),
        identifier,
        extension: [{ url: `${H}/StructureDefinition/plan`, valueCode: plan.id }],
        description: name,
        contained: [{ resourceType: "Location", id: "scene", position: { latitude, longitude } }],
        location: { reference: "#scene" },
      });
      choose({ incident: opened.id });
      return "Every ED is alerted.";
    };
    /** @param {{latitude: number, longitude: number}} scene */
    const onPick = (scene) => {
      dialog.querySelector("[name=latitude]").value = scene.latitude.toFixed(4);
      dialog.querySelector("[name=longitude]").value = scene.longitude.toFixed(4);
      dialog.querySelector(".map").replaceWith(map(plan.facilities, /** @type {any} */ ({ scene, onPick })));
    };
    const locate = () =>
      new Promise((resolve, reject) =>
        navigator.geolocation.getCurrentPosition(
          ({ coords }) => resolve(onPick(coords)),
          () => reject(new Error("This device did not give its position. Tap the map instead.")),
          { timeout: LOCATING_MS },
        ),
      );
    /** @param {string} name @param {string} title @param {number} most */
    const degrees = (name, title, most) =>
      numberField(name, title, { required: true, step: "any", min: -most, max: most });
    const dialog = ask(
      {
        title: "Open an incident",
        text: "Every ED of the plan is alerted, and asked what it can take.",
        submit: "Alert the EDs",
        kind: "danger",
        run,
      },
      textField("name", "Name", {
        required: true,
        maxlength: 100,
        hint: "What and where. No patient's name.",
      }),
      checkField("drill", "This is a drill"),
      map(plan.facilities, /** @type {any} */ ({ onPick })),
      h("div.actions", button("Use my position", locate, { kind: "small", icon: "pin" })),
      fieldRow(
        degrees("latitude", "Latitude", 90),
        degrees("longitude", "Longitude", 180),
        numberField("expected", "About how many hurt", { min: 1 }),
      ),
      moreFields("If it is not major trauma", needsField(plan, "Immediate casualties have")),
    );
  };
  return button("Open an incident", open, { icon: "plus" });
}

/** @param {Incident} incident */
export const closeButton = (incident) =>
  askButton("Close the incident", {
    text: `Every ED is told that ${incidentName(incident)} is over. No more casualties can be recorded.`,
    run: () => setStatus(incident.id, "completed").then(() => "The incident is closed."),
  });

/** @param {Incident} incident @param {Ed} ed @param {string} [kind] */
export function capacityButton(incident, ed, kind) {
  return (
    ed.poll &&
    askButton(
      ed.answered ? "Revise" : "Give capacity",
      {
        title: `${incidentName(incident)}: ${ed.name}`,
        text: "How many more can be taken now? Count any who are on their way, but not those already there.",
        submit: "Send",
        look: { kind, about: ed.name },
        run: (/** @type {object} */ counts) =>
          command(`Task/${ed.poll}/$answer`, counts, "The capacity is recorded."),
      },
      fieldRow(POLLED.map((triage) => numberField(triage, triageName(triage), { required: true }))),
    )
  );
}

/** @param {Incident} incident @param {any} values */
const casualtyTask = (incident, { tag, triage, age, needs }) => ({
  ...task("casualty", [
    ["tag", "String", tag],
    ["triage", "Code", triage],
    ["age", "Integer", age],
    ...needInputs(needs),
  ]),
  partOf: [{ reference: `Task/${incident.id}` }],
});

/** @param {string} [value] */
const triageField = (value) => oneOf("triage", "Triage", triageChoices(), { required: true, value });

/** @param {any} plan @param {Incident} incident */
export function casualtyForm(plan, incident) {
  const run = async (/** @type {object} */ values) =>
    `Tag ${casualtyOf(await create(casualtyTask(incident, values))).tag} is recorded.`;
  return form(
    { key: "casualty", submit: "Add casualty", run },
    fieldRow(
      textField("tag", "Tag", { required: true, maxlength: 64 }),
      numberField("age", "Age, if a child", { max: 130 }),
    ),
    triageField(),
    moreFields("Special needs", needsField(plan, "The casualty has")),
  );
}

/** @param {Incident} incident @param {Ed} ed */
export function walkInButton(incident, ed) {
  const open = () => {
    const identifier = [uniqueIdentifier()];
    /** @param {object} values */
    const run = async (values) => {
      const stored = await create({
        ...casualtyTask(incident, values),
        identifier,
        status: "completed",
        location: { reference: `Location/${ed.id}` },
      });
      return `Tag ${casualtyOf(stored).tag} is recorded at ${ed.name}.`;
    };
    ask(
      { title: `Walk-in at ${ed.name}`, submit: "Record", run },
      triageField(),
      textField("tag", "Tag", {
        maxlength: 64,
        hint: "If they wear one from the scene. Otherwise one is made.",
      }),
    );
  };
  return button("Walk-in", open, { icon: "plus", about: ed.name });
}

/** @param {Casualty} casualty @param {string} step @param {object} values @param {string} done */
const take = (casualty, step, values, done) =>
  post(`Task/${casualty.id}/$${step}`, parameters(values), `Tag ${casualty.tag} ${done}.`);

/** The ranking is read when it is asked for, so that it allows for the casualty sent just before.
 * @param {Casualty} casualty */
export function sendButton(casualty) {
  const open = async () => {
    /** @type {any[]} */
    const ranked = (await query(`Task/${casualty.id}/$suggest`, {})).all("ed");
    const best = ranked.filter((ed) => ed.suitable).slice(0, SUGGESTED);
    const choice = (/** @type {any} */ ed) => [
      ed.facility,
      h("span", h("strong", details(ed.name, `${ed.minutes} min`)), h("small", ed.reason)),
    ];
    ask(
      {
        title: `Tag ${casualty.tag}: ${triageName(casualty.triage).toLowerCase()}`,
        submit: "Send",
        run: (/** @type {any} */ { facility, other, callSign }) =>
          take(casualty, "send", { facility: code(other ?? facility), "call-sign": callSign }, "is sent"),
      },
      h(
        "div.ranked",
        oneOf(
          "facility",
          best.length ? "Suggested, best first" : "No ED can treat this casualty",
          best.map(choice),
          { value: best[0]?.facility },
        ),
      ),
      selectField(
        "other",
        "Or another ED",
        ranked
          .slice(best.length)
          .map((ed) => [ed.facility, details(ed.name, `${ed.minutes} min`, ed.reason)]),
        { blank: "None" },
      ),
      textField("callSign", "Call sign", { maxlength: 40, value: casualty.callSign }),
    );
  };
  const sent = casualty.stage === "en-route";
  return button(sent ? "Redirect" : "Send", open, {
    kind: (!sent || casualty.warning) && "primary",
    about: `tag ${casualty.tag}`,
  });
}

/** @param {Casualty} casualty @param {string} [kind] */
export const arrivedButton = (casualty, kind) =>
  button("Arrived", () => take(casualty, "receive", { facility: code(casualty.facility) }, "has arrived"), {
    kind,
    about: `tag ${casualty.tag}`,
  });

/** @param {Casualty} casualty @param {boolean} commands */
export function changeButton(casualty, commands) {
  const states = [
    commands && casualty.stage !== "at-scene" && ["requested", "Is at the scene"],
    commands && casualty.stage !== "arrived" && ["cancelled", "Left without going to an ED"],
    (commands || casualty.walkIn) && ["entered-in-error", "Was entered in error"],
  ].filter(Boolean);
  /** @param {{triage: string, status?: string}} values */
  const run = async ({ triage, status }) => {
    if (triage !== casualty.triage) await take(casualty, "triage", { triage: code(triage) }, "is changed");
    if (status) await setStatus(casualty.id, status);
    return `Tag ${casualty.tag} is up to date.`;
  };
  return askButton(
    "Change",
    { title: `Tag ${casualty.tag}`, submit: "Save", look: { about: `tag ${casualty.tag}` }, run },
    triageField(casualty.triage),
    states.length > 0 && selectField("status", "The casualty", states, { blank: "Is where the list says" }),
  );
}
