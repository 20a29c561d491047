// The unit board.

import { h } from "../../core/dom.js";
import {
  H,
  address,
  code,
  codeOf,
  concept,
  create,
  extensions,
  idOf,
  isGiven,
  parameters,
} from "../../core/fhir.js";
import { json } from "../../core/http.js";
import { count, details, label } from "../../core/words.js";
import { command } from "../../plan/commands.js";
import { askButton } from "../../ui/actions.js";
import { card, table, tag } from "../../ui/blocks.js";
import {
  checkField,
  fieldRow,
  numberField,
  oneOf,
  selectField,
  textField,
} from "../../ui/fields.js";
import {
  CARE_LEVELS,
  UNIT_KINDS,
  UNIT_STATUSES,
  careName,
  facilityChoices,
  nameIn,
} from "./choices.js";

const TONES = { available: "good", committed: "info", "out-of-service": "warn" };

export function unitOf(device) {
  const one = (name) => extensions(device, name)[0];
  return {
    ...one("unit-state"),
    id: device.id,
    name: device.deviceName?.[0].name ?? device.id,
    kind: codeOf(device.type),
    provider: idOf(device.owner) ?? device.owner?.display,
    dedicated: one("dedicated"),
    minutesAway: one("minutes-away"),
    device,
  };
}

function terms({ dedicated, providerApproved, allowance }) {
  if (dedicated) return "Dedicated";
  if (providerApproved) return "Provider approved";
  return allowance ? `${count(allowance, "mission")} approved` : "Needs approval";
}

export function unitsCard({ plan, may, holds }, units) {
  const approves = holds(plan.choices.transport.approval);
  return card(
    { title: "Units", aside: may("coordinator") && addButton(plan) },
    table({
      rows: units,
      key: (unit) => unit.id,
      ifNone: "No unit is on the board.",
      columns: [
        {
          title: "Unit",
          cell: (unit) => [
            unit.name,
            h("small", details(nameIn(UNIT_KINDS, unit.kind), plan.facilityName(unit.provider))),
          ],
        },
        { title: "Status", cell: (unit) => tag(label(unit.status), TONES[unit.status]) },
        {
          title: "Care",
          cell: (unit) => [
            careName(unit.careLevel),
            h(
              "small",
              details(
                count(unit.seats, "seat"),
                isGiven(unit.minutesAway) && `${unit.minutesAway} min away`,
                unit.lastStop && `at ${unit.lastStop}`,
              ),
            ),
          ],
        },
        { title: "Terms", cell: terms },
        {
          title: "",
          kind: "act",
          cell: (unit) => [
            may("coordinator") && statusButton(unit),
            may("coordinator") && unit.status !== "demobilized" && whereaboutsButton(unit),
            approves && !unit.dedicated && allowButtons(plan, unit),
          ],
        },
      ],
    }),
  );
}

async function change(unit, operation, values) {
  await json("POST", address(`Device/${unit.id}/${operation}`), parameters(values));
  return `${unit.name} is updated.`;
}

function statusButton(unit) {
  const run = ({ status, reason }) => change(unit, "$set-status", { status: code(status), reason });
  if (unit.status === "committed")
    return askButton(
      "Broke down",
      {
        text: `${unit.name} goes out of service, and its patients go to the head of the queue.`,
        submit: "Take out of service",
        kind: "danger",
        look: { kind: "small", about: unit.name },
        run: ({ reason }) => run({ status: "out-of-service", reason }),
      },
      textField("reason", "What happened", { required: true }),
    );
  return askButton(
    "Set status",
    { text: unit.name, look: { kind: "small", about: unit.name }, run },
    oneOf("status", "Status", UNIT_STATUSES, { value: unit.status }),
  );
}

function whereaboutsButton({ id, name, device }) {
  const run = async ({ minutes }) => {
    const extension = [
      ...device.extension.filter(({ url }) => !/\/(position|minutes-away)$/.test(url)),
      { url: `${H}/StructureDefinition/minutes-away`, valueInteger: minutes },
    ];
    const unchanged = { "If-Match": `W/"${device.meta.versionId}"` };
    await json("PUT", address(`Device/${id}`), { ...device, extension }, unchanged);
    return `${name} is updated.`;
  };
  return askButton(
    "Whereabouts",
    { text: name, submit: "Save", look: { kind: "small", about: name }, run },
    numberField("minutes", "Minutes to a pickup", { required: true }),
  );
}

function allowButtons(plan, unit) {
  const look = { kind: "small", about: unit.name };
  const allowed = !unit.providerApproved;
  return [
    askButton(
      "Allow missions",
      { text: unit.name, look, run: (values) => change(unit, "$allow-missions", values) },
      numberField("missions", "How many more", { required: true, min: 1, value: 1 }),
    ),
    unit.provider &&
      askButton(allowed ? "Approve provider" : "Withdraw approval", {
        text: `This applies to every unit of ${plan.facilityName(unit.provider)}.`,
        look,
        run: () =>
          command(
            plan.path("$allow-provider"),
            { provider: unit.provider, allowed },
            "The provider's terms are changed.",
          ),
      }),
  ];
}

function addButton(plan) {
  const run = async (values) => {
    const extension = [
      ["plan", "Code", plan.id],
      ["dedicated", "Boolean", values.dedicated],
      ["seats", "Integer", values.seats],
      ["minutes-away", "Integer", values.minutes],
      ["care-level", "Code", values.level],
    ].flatMap(([name, type, value]) =>
      isGiven(value) ? { url: `${H}/StructureDefinition/${name}`, [`value${type}`]: value } : [],
    );
    const owner = values.facility
      ? { reference: `Organization/${values.facility}` }
      : values.provider && { display: values.provider };
    await create({
      resourceType: "Device",
      extension,
      deviceName: [{ name: values.name, type: "user-friendly-name" }],
      type: concept("unit-kind", values.kind),
      owner,
    });
    return `${values.name} is on the board.`;
  };
  return askButton(
    "Add a unit",
    { look: { kind: "small", icon: "plus" }, run },
    fieldRow(
      textField("name", "Call sign", { required: true }),
      selectField("kind", "Kind", UNIT_KINDS),
    ),
    fieldRow(
      selectField("facility", "Belongs to", facilityChoices(plan), { blank: "Another provider" }),
      textField("provider", "Other provider's name"),
    ),
    fieldRow(
      selectField("level", "Level of care", CARE_LEVELS, { blank: "Usual for its kind" }),
      numberField("seats", "Seats", { min: 1, placeholder: "Usual for its kind" }),
    ),
    numberField("minutes", "Minutes to a pickup", { required: true }),
    checkField("dedicated", "Dedicated to this incident, so it needs no approval"),
  );
}
