// What passes between a crew, its ED and an approver: who is calling, a number, notes and alerts.

import { h } from "../../core/dom.js";
import { extensions, operate, searchAll } from "../../core/fhir.js";
import { when } from "../../core/time.js";
import { outcomeTag, readAlerts } from "../../plan/alerts.js";
import { askButton } from "../../ui/actions.js";
import { callout } from "../../ui/blocks.js";
import { fieldRow, longTextField, textField } from "../../ui/fields.js";
import { callLink, navigateLink } from "../../ui/links.js";

/** @typedef {import("../../plan/alerts.js").Alert} Alert */

/** A hospital's number seldom changes. */
const PHONES_KEPT_MS = 300_000;

/** Keeps a search's address within what proxies allow. */
const RUNS_PER_SEARCH = 50;

const LONGEST_CONTACT = 40;
const LONGEST_NOTE = 280;

let phones = { plan: "", at: 0, byFacility: new Map() };

/** @param {string} plan */
async function readPhones(plan) {
  if (phones.plan !== plan || Date.now() - phones.at > PHONES_KEPT_MS) {
    const sites = await searchAll("Location", { plan, _elements: "telecom" });
    const phone = (/** @type {any} */ site) =>
      site.telecom?.find((/** @type {any} */ each) => each.system === "phone")?.value;
    phones = { plan, at: Date.now(), byFacility: new Map(sites.map((site) => [site.id, phone(site)])) };
  }
  return phones.byFacility;
}

/**
 * The runs, each with its crew's details, its ED's number, and its alerts from the oldest on.
 * @param {any} plan
 * @param {any[]} runs
 * @param {any[]} encounters
 */
export async function withContacts(plan, runs, encounters) {
  if (!runs.length) return runs;
  const searches = [];
  for (let first = 0; first < runs.length; first += RUNS_PER_SEARCH) {
    const ids = runs.slice(first, first + RUNS_PER_SEARCH).map(({ id }) => id);
    searches.push(readAlerts({ encounter: ids.join(","), _count: 200 }));
  }
  const [numbers, found] = await Promise.all([readPhones(plan.id), Promise.all(searches)]);
  const alerts = found.flat().reverse();
  return runs.map((run) => {
    const encounter = encounters.find(({ id }) => id === run.id) ?? {};
    const [callSign, callback, signer] = ["call-sign", "callback", "refusal-signer"].map(
      (name) => extensions(encounter, name)[0],
    );
    const phone = numbers.get(run.destination?.id);
    return {
      ...run,
      callSign,
      callback,
      signer,
      phone,
      alerts: alerts.filter((alert) => alert.run === run.id),
    };
  });
}

/**
 * A crew's device remembers both from run to run; a dispatcher's asks for many crews.
 * @param {boolean} own
 */
export function crewFields(own) {
  /** @type {(name: string, title: string, type: string) => Node} */
  const field = (name, title, type) =>
    textField(
      name,
      title,
      /** @type {any} */ ({
        type,
        maxlength: LONGEST_CONTACT,
        value: own && localStorage.getItem(name),
        oninput: (/** @type {any} */ event) => own && localStorage.setItem(name, event.currentTarget.value),
      }),
    );
  return fieldRow(field("callSign", "Call sign", "text"), field("callback", "Crew's phone", "tel"));
}

/**
 * @param {any} run
 * @param {string} to
 */
function noteButton(run, to) {
  /** @param {{text: string}} values */
  const send = async ({ text }) => {
    await operate(`Encounter/${run.id}/$send-note`, { text });
    return "The note is sent.";
  };
  return askButton(
    `Note to ${to}`,
    {
      text: "Leave out the patient's name.",
      submit: "Send",
      look: { about: `run ${run.number}` },
      run: send,
    },
    longTextField("text", "Note", /** @type {any} */ ({ required: true, maxlength: LONGEST_NOTE })),
  );
}

/** @param {any} run */
const notes = (run) =>
  run.alerts
    .filter((/** @type {Alert} */ alert) => alert.kind === "note")
    .map((/** @type {Alert} */ note) =>
      h(
        "div.note",
        { key: note.id },
        h("small", `${note.from} → ${note.to}, ${when(note.raised)} `, outcomeTag(note)),
        h("p", note.text),
      ),
    );

/** @type {(run: any, kind: string) => Alert | undefined} */
const latest = (run, kind) =>
  run.alerts.findLast(
    (/** @type {Alert} */ alert) => alert.kind === kind && (alert.open || alert.acknowledged),
  );

/** @param {any} run */
function hearing(run) {
  const inbound = latest(run, "inbound");
  if (run.acknowledged) {
    const by = inbound?.acknowledged === run.acknowledged ? `by ${inbound?.acknowledgedBy} ` : "";
    return callout(
      "good",
      h("strong", `${run.destination.name} expects you.`),
      ` Accepted ${by}at ${when(run.acknowledged)}.`,
    );
  }
  const more = inbound?.escalated ? " Dispatch has been told. Call the ED." : "";
  return (
    inbound?.open &&
    callout(more ? "bad" : "warn", `${inbound.to} has been alerted, and has not answered yet.${more}`)
  );
}

/**
 * @param {any} plan
 * @param {any} run
 * @param {boolean} dispatching
 */
export function crewContact(plan, run, dispatching) {
  const moving = run.step !== "arrived";
  const [redirect, consultation] = [latest(run, "redirect"), latest(run, "consultation")];
  const ed = plan.facilities.find((/** @type {any} */ each) => each.id === run.destination?.id);
  return h(
    "div.run-talk",
    moving &&
      redirect &&
      callout(redirect.open ? "bad" : "info", h("p", redirect.text), outcomeTag(redirect)),
    run.held && consultation && h("p", `${consultation.to} was alerted. `, outcomeTag(consultation)),
    moving && hearing(run),
    notes(run),
    h(
      "div.actions",
      moving && !dispatching && navigateLink(ed),
      callLink("the ED", run.phone),
      dispatching && callLink("the crew", run.callback),
      ed && noteButton(run, "the ED"),
    ),
  );
}

/** @param {any} run */
export const edContact = (run) =>
  h(
    "div.run-talk",
    notes(run),
    h("div.actions", callLink("the crew", run.callback), run.route && noteButton(run, "the crew")),
  );

/** @param {any} run */
export const approverContact = (run) =>
  h(
    "div.run-talk",
    h(
      "div.actions",
      callLink("the crew", run.callback) ?? h("p.quiet", "The crew gave no number. Use the radio."),
      callLink(run.destination?.name, run.phone),
    ),
  );
