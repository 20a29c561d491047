// Recording a status that another hospital gave by radio.

import { concept, operate, uniqueIdentifier } from "../../core/fhir.js";
import { now } from "../../core/time.js";
import * as actions from "../../ui/actions.js";
import { anyOf, moreFields, oneOf, selectField, textField } from "../../ui/fields.js";
import { toast } from "../../ui/toasts.js";
import { hostAt } from "./day.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Plan} Plan */
/** @typedef {import("../../plan/types.js").Values} Values */

const { ask, button } = /** @type {any} */ (actions);

/**
 * Nothing, unless the login is dispatch, or this month's host in a plan that lets it.
 * @param {Context} context
 */
export function radioButton({ plan, login, may }) {
  const hosts = plan.choices.rollCall?.hostDeclares && login.facilities.includes(hostAt(plan, now()) ?? "");
  return (
    (hosts || may("dispatcher")) && button("Record a status by radio", () => open(plan), { icon: "radio" })
  );
}

/** @param {Plan} plan */
function open(plan) {
  const statuses = plan.choices
    .all("status")
    .filter((status) => !status.setByFigure && status.all("by").map(String).includes("hospital"));
  const identifier = uniqueIdentifier();
  /** @type {(codings: Parts[]) => string[][]} */
  const pairs = (codings) => codings.map(({ code, display }) => [code, display]);
  const reasons = [
    ...new Map(statuses.flatMap((status) => status.all("reason")).map((each) => [each.code, each])).values(),
  ];
  /** @param {Values} values */
  const run = async ({ facility, status: code, affects = [], ...given }) => {
    const status = /** @type {Parts} */ (statuses.find((each) => each.code === code));
    const needs = status.all("requires").map(String);
    if (needs.includes("authorized-by") && !given["authorized-by"])
      throw new Error(`${status.display} needs the name of who authorized it.`);
    if (needs.includes("reason") && !given.reason) throw new Error(`${status.display} needs a reason.`);
    if (needs.includes("affects") && !affects.length)
      throw new Error(`${status.display} needs the patients who are affected.`);
    const component = [
      ...Object.entries(given).map(([name, valueString]) => ({
        code: concept("observation", name),
        valueString,
      })),
      ...affects.map((/** @type {string} */ need) => ({
        code: concept("observation", "affects"),
        valueCodeableConcept: plan.needConcept(need),
      })),
    ];
    const declaration = {
      resourceType: "Observation",
      identifier: [identifier],
      status: "final",
      code: concept("observation", "ed-status"),
      subject: { reference: `Location/${facility}` },
      valueCodeableConcept: concept(`${plan.id}-status`, code),
      ...(component.length && { component }),
    };
    const warnings = (await operate("Observation/$relay", { declaration })).all("warning");
    for (const warning of warnings) toast(warning, "warn");
    return warnings.length ? undefined : `${plan.facilityName(facility)} now shows ${status.display}.`;
  };
  ask(
    {
      title: "Record a status by radio",
      text: "It counts as the hospital's own word, and as its answer to an open roll call.",
      submit: "Record it",
      run,
    },
    selectField(
      "facility",
      "Hospital",
      plan.facilities.map(({ id, name }) => [id, name]),
      { required: true, blank: "Choose one" },
    ),
    oneOf("status", "Status", pairs(statuses), { required: true }),
    textField("authorized-by", "Authorized by"),
    reasons.length
      ? selectField("reason", "Reason", pairs(reasons), { blank: "None" })
      : textField("reason", "Reason"),
    statuses.some((status) => status.all("requires").map(String).includes("affects")) &&
      moreFields("Patients affected", anyOf("affects", "Patients affected", pairs(plan.choices.all("need")))),
  );
}
