// An incident as one ED sees it: its capacity, and the casualties on their way.

import { h } from "../../core/dom.js";
import { ago, when } from "../../core/time.js";
import { details } from "../../core/words.js";
import * as blocks from "../../ui/blocks.js";
import {
  casualtyLine,
  incidentName,
  POLLED,
  readCasualties,
  readOpenIncidents,
  triageTag,
} from "./incident.js";
import { arrivedButton, capacityButton, changeButton, walkInButton } from "./steps.js";

/** @import { Casualty, Incident } from "./incident.js" */

const { card, item, items, tag } = /** @type {any} */ (blocks);

/**
 * Each open incident, with its casualties.
 *
 * @param {any} plan
 */
export async function readReceiving(plan) {
  const open = await readOpenIncidents(plan);
  return Promise.all(
    open.map(async (incident) => ({ incident, casualties: await readCasualties(incident) })),
  );
}

/**
 * @param {any} plan
 * @param {string} facility
 * @param {Incident} incident
 * @param {Casualty[]} casualties
 */
export function receivingCard(plan, facility, incident, casualties) {
  const ed = incident.eds.find(({ id }) => id === facility);
  if (!ed) return undefined;
  const inbound = casualties.filter(
    (casualty) => casualty.facility === facility && casualty.stage === "en-route",
  );
  const capacity = item({
    key: "capacity",
    title: ed.answered
      ? `Room left, by your answer at ${when(ed.answered)}`
      : "The commander does not know what you can take",
    tags: !ed.answered && tag("Answer now", "bad", "alert"),
    lines: [
      ed.answered && details(POLLED.map((triage) => `${ed[triage].remaining} ${triage}`)),
      details(incident.expected && `About ${incident.expected} hurt`, `${ed.minutes} min from you`),
    ],
    actions: [capacityButton(incident, ed, ed.answered ? undefined : "primary"), walkInButton(incident, ed)],
  });
  const entry = (/** @type {Casualty} */ casualty) =>
    item({
      key: casualty.id,
      title: `Tag ${casualty.tag}`,
      tags: triageTag(casualty.triage),
      lines: [details(casualtyLine(plan, casualty), `Sent ${ago(casualty.since)}`)],
      actions: [arrivedButton(casualty, "primary"), changeButton(casualty, false)],
    });
  return h(
    "div",
    { key: incident.id },
    card({ title: incidentName(incident), tally: inbound.length }, items([capacity, ...inbound.map(entry)])),
  );
}
