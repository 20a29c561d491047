// Alerts as pages need them.

import { codeOf, extensions, idOf, operate, search } from "../core/fhir.js";
import { withRoleNames } from "../core/plain.js";
import { when } from "../core/time.js";
import { tag } from "../ui/blocks.js";

/** @typedef {ReturnType<typeof alertOf>} Alert */

/** @param {any} resource a CommunicationRequest */
export function alertOf(resource) {
  const [state = {}] = extensions(resource, "alert-state");
  return {
    id: String(resource.id),
    version: String(resource.meta.versionId),
    plan: String(extensions(resource, "plan")[0]),
    kind: String(codeOf(resource.category[0])),
    title: String(resource.category[0].coding[0].display),
    text: withRoleNames(resource.payload[0].contentString),
    insistent: resource.priority === "stat",
    open: resource.status === "active",
    raised: String(resource.authoredOn),
    run: idOf(resource.encounter),
    from: resource.sender?.display,
    to: resource.recipient[0].display,
    escalated: state.escalated,
    acknowledged: state.acknowledged,
    acknowledgedBy: state.acknowledgedBy,
  };
}

/**
 * The latest alerts that the login was sent or may follow, newest first.
 * @param {Record<string, unknown>} filter
 * @returns {Promise<Alert[]>}
 */
export async function readAlerts(filter) {
  const found = await search("CommunicationRequest", { _sort: "-_lastUpdated", ...filter });
  return found
    .map(alertOf)
    .sort((/** @type {Alert} */ a, /** @type {Alert} */ b) => Date.parse(b.raised) - Date.parse(a.raised));
}

/** @param {Alert} alert */
export async function acknowledge(alert) {
  await operate(`CommunicationRequest/${alert.id}/$acknowledge`);
}

/**
 * What became of an alert, for whoever sent it.
 * @param {Alert} alert
 */
export function outcomeTag(alert) {
  const note = alert.kind === "note";
  if (alert.acknowledged) {
    const by = `by ${alert.acknowledgedBy}, ${when(alert.acknowledged)}`;
    return tag(`${note ? "Read" : "Acknowledged"} ${by}`, "good", "check");
  }
  if (!alert.open) return tag(note ? "Not marked as read" : "Over, not acknowledged");
  return alert.escalated
    ? tag(`No answer; dispatch told ${when(alert.escalated)}`, "bad", "alert")
    : tag(note ? "Not read yet" : "Not acknowledged yet", "warn", "clock");
}
