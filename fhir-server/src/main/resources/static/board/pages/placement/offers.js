// Making offers, and answering them.

import { h } from "../../core/dom.js";
import { code, query } from "../../core/fhir.js";
import { relative, when } from "../../core/time.js";
import { ask, askButton, button } from "../../ui/actions.js";
import { card, item, items, tag } from "../../ui/blocks.js";
import { checkField, numberField, oneOf, selectField, textField } from "../../ui/fields.js";
import { patientLine, step, tagsOf, titleOf } from "./cases.js";

/** @typedef {import("./cases.js").Bed} Bed */

/** @type {Record<string, [string, string]>} */
const BED_WORDS = { free: ["Has a bed", "good"], unknown: ["Unknown", "warn"], full: ["Full", "bad"] };

const REQUIRED = /** @type {any} */ ({ required: true });

/**
 * @param {Bed} bed
 * @returns {Promise<any[]>}
 */
const candidatesOf = async (bed) => (await query(`Task/${bed.id}/$candidates`)).all("candidate");

/** @param {Bed} bed */
export function offerButton(bed) {
  /** @param {any} one */
  const choice = (one) =>
    h(
      "li",
      h(
        "label.check",
        h("input", { type: "checkbox", name: "to", value: one.facility, "data-many": true }),
        h("span", one.name, h("small", one.reason)),
      ),
      tag(...BED_WORDS[one.beds], undefined),
    );
  /** @param {{to?: string[], minutes?: number}} values */
  const run = ({ to = [], minutes }) => {
    if (!to.length) throw new Error("Tick the hospitals to ask.");
    return step(bed, "offer", { facility: to.map(code), minutes }, "The offer is sent.");
  };
  const open = async () => {
    const candidates = await candidatesOf(bed);
    const text = candidates.length
      ? "Best first. Whoever accepts first gets the patient."
      : "No open hospital in range is known to be able to treat this patient.";
    ask(
      { title: titleOf(bed), text, submit: "Send offer", kind: "primary", run },
      h("ol.alternatives.candidates", candidates.map(choice)),
      numberField("minutes", "Minutes to answer", /** @type {any} */ ({ min: 1, placeholder: "The plan's" })),
    );
  };
  return button("Make an offer", open, /** @type {any} */ ({ kind: "primary", about: titleOf(bed) }));
}

/**
 * For a coordinator who has a hospital on the phone.
 * @param {Bed} bed
 * @param {Bed[]} offers its open ones
 */
export function phoneButton(bed, offers) {
  /** @param {{facility: string, answer: string, words: string, all?: boolean}} values */
  const run = ({ facility, answer, words, all }) =>
    step(
      bed,
      answer,
      { facility: code(facility), [answer === "accept" ? "clinician" : "reason"]: words, all },
      "The answer is recorded.",
    );
  const open = async () => {
    const asked = offers.map((offer) => [offer.hospital, offer.hospitalName]);
    const others = (await candidatesOf(bed))
      .filter((one) => !asked.some(([id]) => id === one.facility))
      .map((one) => [one.facility, one.name]);
    const answers = [
      ["accept", "Accepts"],
      ["decline", "Declines"],
    ];
    ask(
      { title: "Record an answer", text: titleOf(bed), submit: "Record", kind: "primary", run },
      selectField("facility", "Hospital", [...asked, ...others], REQUIRED),
      oneOf("answer", "It", answers, REQUIRED),
      textField("words", "The accepting clinician, or why it declines", REQUIRED),
      bed.evacuation && checkField("all", "The same for all that it was offered of this evacuation"),
    );
  };
  return button("Record an answer", open, /** @type {any} */ ({ about: titleOf(bed) }));
}

/**
 * The offers that a hospital has to answer.
 * @param {any} plan
 * @param {Bed[]} offers
 */
export function offersCard(plan, offers) {
  /** @param {Bed} offer */
  const entry = (offer) => {
    const ward = offers.filter(
      (other) =>
        other.evacuation && other.evacuation === offer.evacuation && other.hospital === offer.hospital,
    );
    /** @type {(text: string, name: string, kind: string, field: unknown) => unknown} */
    const answer = (text, name, kind, field) =>
      askButton(
        text,
        {
          text: titleOf(offer),
          kind,
          look: { kind: name === "accept" && kind, about: titleOf(offer) },
          run: (/** @type {object} */ values) => step(offer, name, values, "Your answer is recorded."),
        },
        field,
        ward.length > 1 && checkField("all", `The same for all ${ward.length} patients of this evacuation`),
      );
    return item({
      key: offer.id,
      title: titleOf(offer),
      tags: tagsOf(offer),
      lines: /** @type {any} */ ([
        patientLine(plan, offer),
        `${offer.hospitalName} is to answer by ${when(offer.lapses)}, ${relative(offer.lapses)}`,
      ]),
      actions: [
        answer("Accept", "accept", "primary", textField("clinician", "Accepting clinician", REQUIRED)),
        answer("Decline", "decline", "danger", textField("reason", "Reason", REQUIRED)),
      ],
    });
  };
  return card(
    /** @type {any} */ ({ title: "Asked of you", tally: offers.length, kind: "runs" }),
    items(offers.map(entry), "Nobody is asking you for a bed."),
  );
}
