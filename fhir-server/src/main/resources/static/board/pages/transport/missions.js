// Requests for transport, and the missions that serve them.

import { h } from "../../core/dom.js";
import {
  code,
  codeOf,
  concept,
  create,
  extensions,
  idOf,
  isGiven,
  operate,
  parts,
  typed,
  uniqueIdentifier,
} from "../../core/fhir.js";
import { ago, instantOf, millis, when } from "../../core/time.js";
import { count, details, label } from "../../core/words.js";
import { ask, askButton, button } from "../../ui/actions.js";
import { card, item, items, tag } from "../../ui/blocks.js";
import {
  checkField,
  fieldRow,
  numberField,
  oneOf,
  selectField,
  textField,
  timeField,
} from "../../ui/fields.js";
import { showSecret } from "../../ui/secret.js";
import { named } from "../ambulances/runs.js";
import {
  CARE_LEVELS,
  PRIORITIES,
  PROGRESS,
  UNIT_STATUSES,
  careName,
  facilityChoices,
  nameIn,
} from "./choices.js";

const STAGES = {
  requested: ["To verify", "info"],
  scheduled: ["Scheduled", "info"],
  waiting: ["Waiting for a unit", "bad"],
  "awaiting-approval": ["Awaiting approval", "warn"],
  "assignment-pending": ["Ready to dispatch", "info"],
  assigned: ["Assigned", "good"],
  completed: ["Completed", "good"],
  cancelled: ["Cancelled"],
};

export function missionOf(task) {
  const [progress = parts()] = extensions(task, "progress");
  const input = named(task.input);
  return {
    ...input,
    ...named(task.output),
    id: task.id,
    stage: codeOf(task.businessStatus),
    from: idOf(input.from),
    fromName: input.from.display,
    toName: task.location.display,
    tag: task.for.identifier?.value,
    priority: task.priority ?? "routine",
    due: task.restriction?.period.end,
    to: idOf(task.location),
    unit: idOf(task.owner),
    unitName: task.owner?.display,
    reason: task.description,
    note: task.note?.[0]?.text,
    asked: task.authoredOn,
    nextSteps: progress.all("next-step"),
  };
}

const rank = ({ priority }) => PRIORITIES.findIndex(([each]) => each === priority);

export const inQueueOrder = (a, b) =>
  Boolean(b.strandedOn) - Boolean(a.strandedOn) ||
  rank(b) - rank(a) ||
  millis(a.due ?? a.asked) - millis(b.due ?? b.asked);

export function missionsCard(context, header, missions, units, ifNone) {
  return card(
    { ...header, kind: "runs" },
    items(
      missions.map((mission) => missionItem(context, mission, units)),
      ifNone,
    ),
  );
}

function missionItem({ plan, may, login }, mission, units) {
  const title = `${mission.fromName} → ${mission.toName}`;
  const payer =
    mission.payer === "federal" ? "the federal government" : mission.fromName;
  const open = mission.nextSteps.length > 0;
  return item({
    key: mission.id,
    title,
    tags: [
      tag(...STAGES[mission.stage]),
      open && mission.progress && tag(nameIn(PROGRESS, mission.progress), "info"),
      mission.returnTrip && tag("Return trip"),
      open && rank(mission) > 0 && tag(nameIn(PRIORITIES, mission.priority), "warn"),
      open && mission.late && tag("Late", "bad", "clock"),
      open && mission.strandedOn && tag("Stranded on the road", "bad", "alert"),
    ],
    lines: [
      details(
        mission.unitName,
        mission.tag ? `Tag ${mission.tag}` : count(mission.patients, "patient"),
        careName(mission.careLevel),
        `asked ${ago(mission.asked)}`,
        open && mission.pickupAt && `ready ${when(mission.pickupAt)}`,
        open && mission.due && `pickup by ${when(mission.due)}`,
      ),
      open &&
        (mission.unit
          ? mission.reason.replace(mission.unit, () => mission.unitName)
          : mission.reason),
      details(
        open && mission.note && `Note: ${mission.note}`,
        payer && `Paid by ${payer}`,
        mission.managedBy && `Managed by ${mission.managedBy}`,
      ),
    ],
    actions: steps(plan, mission, title, units)
      .filter(([step]) => mission.nextSteps.includes(step))
      .filter(
        ([step]) =>
          may("coordinator") || (step === "cancel" && login.facilities.includes(mission.from)),
      )
      .map(([, control]) => control),
  });
}

/** Each control, with the step that must be legal for it to show. */
function steps(plan, mission, about, units) {
  const take =
    (step, values = () => ({})) =>
    async (given) => {
      const outcome = await operate(`Task/${mission.id}/$${step}`, values(given));
      if (!outcome.crewLink) return "The mission is updated.";
      const text = `Send it to the crew. It updates this one mission, needs no login, and works until ${when(outcome.expires)}. It is shown only now.`;
      return void showSecret("The crew's link", text, outcome.crewLink);
    };
  const dialog = (text, run, kind, ...fields) =>
    askButton(text, { text: about, kind, look: { about }, run }, fields);
  const dispatched = mission.stage === "assigned";
  const candidates = units
    .filter(
      ({ id, status, kind }) =>
        id !== mission.unit &&
        (status === "available" || (status === "committed" && kind === "bus")),
    )
    .map((unit) => [
      unit.id,
      details(
        unit.name,
        careName(unit.careLevel),
        count(unit.seats, "seat"),
        unit.status === "committed" && "share the bus",
      ),
    ]);
  return [
    ["verify", button("Verify", take("verify"), { kind: "primary", about })],
    ["dispatch", button("Dispatch", take("dispatch"), { kind: "primary", about })],
    [
      "assign-unit",
      dialog(
        dispatched ? "Swap unit" : "Choose unit",
        take("assign-unit", ({ unit, reason, former }) => ({
          unit: code(unit),
          reason,
          "unit-status": code(former),
        })),
        undefined,
        selectField("unit", "Unit", candidates, { blank: "Choose a unit", required: true }),
        textField("reason", "Why this one", { required: true }),
        dispatched &&
          oneOf("former", `${mission.unitName} is then`, UNIT_STATUSES, { value: "out-of-service" }),
      ),
    ],
    [
      "redirect",
      dialog(
        "Redirect",
        take("redirect", ({ to, reason }) => ({ to: code(to), reason })),
        undefined,
        selectField("to", "To", facilityChoices(plan), { blank: "Choose", required: true }),
        textField("reason", "Reason", { required: true }),
      ),
    ],
    [
      "complete",
      dialog(
        "Complete",
        take("complete", ({ status }) => ({ "unit-status": code(status) })),
        undefined,
        oneOf("status", "The unit is then", UNIT_STATUSES, { value: "available" }),
      ),
    ],
    [
      "progress",
      dialog(
        "Record progress",
        take("progress", ({ progress }) => ({ progress: code(progress) })),
        undefined,
        oneOf("progress", "The crew is", PROGRESS, { required: true }),
      ),
    ],
    [
      "complete",
      dialog(
        "New crew link",
        take("crew-link"),
        undefined,
        h("p", "The link that the crew has now will stop working."),
      ),
    ],
    [
      "cancel",
      dialog(
        "Cancel move",
        take("cancel", (given) => given),
        "danger",
        textField("reason", "Reason"),
      ),
    ],
  ];
}

export function requestButton({ plan, login, may }) {
  const open = () => {
    const identifier = [uniqueIdentifier()];
    const run = async ({ from, to, level, note, priority, ready, tag: worn, ...rest }) => {
      const facility = (id) => typed("Reference", { reference: `Location/${id}` });
      const simple = Object.entries(rest).map(([name, value]) => [
        name,
        value && typed(value === true ? "Boolean" : "Integer", value),
      ]);
      const input = [
        ["from", facility(from)],
        ["to", facility(to)],
        ["care-level", code(level)],
        ["pickup-at", typed("DateTime", ready && instantOf(ready))],
        ["tag", typed("String", worn)],
        ...simple,
      ]
        .filter(([, value]) => value)
        .map(([name, value]) => ({ type: concept("movement", name), ...value }));
      const stored = await create({
        resourceType: "Task",
        identifier,
        status: "requested",
        intent: "order",
        priority,
        code: concept("task", "transport-request"),
        input,
        ...(isGiven(note) && { note: [{ text: note }] }),
      });
      return `The request is in: ${label(codeOf(stored.businessStatus)).toLowerCase()}.`;
    };
    const places = facilityChoices(plan);
    const origins = may("coordinator")
      ? places
      : places.filter(([id]) => login.facilities.includes(id));
    ask(
      { title: "Request transport", submit: "Send request", run },
      fieldRow(
        selectField("from", "From", origins, { required: true }),
        selectField("to", "To", places, { blank: "Choose a facility", required: true }),
      ),
      fieldRow(
        numberField("patients", "Patients", { required: true, min: 1, value: 1 }),
        numberField("within-minutes", "Pickup within (min)", {
          required: true,
          min: 1,
          value: 120,
        }),
      ),
      oneOf("level", "Level of care", CARE_LEVELS, { value: "bls" }),
      oneOf("priority", "Priority", PRIORITIES, { value: "routine" }),
      fieldRow(timeField("ready", "Ready at, if not now"), textField("tag", "Patient's tag")),
      textField("note", "Note for the crew", { hint: "No patient's name." }),
      checkField("return-trip", "A return trip"),
      checkField("federal", "A federal declaration covers it"),
      may("coordinator") && checkField("verified", "I have verified the need", { checked: true }),
    );
  };
  return button("Request transport", open, { kind: "primary", icon: "plus" });
}
