// The checklist that takes an empty server to a working region. Each step is read from what is stored.

import { h } from "../../core/dom.js";
import { address, concept, create, operate, query, search } from "../../core/fhir.js";
import { json } from "../../core/http.js";
import { href } from "../../core/route.js";
import { count, list, number } from "../../core/words.js";
import { post } from "../../plan/commands.js";
import { readSites } from "../../plan/facilities.js";
import { facilityPicker } from "../../plan/picker.js";
import * as actions from "../../ui/actions.js";
import * as blocks from "../../ui/blocks.js";
import { fieldRow, numberField, selectField, textField } from "../../ui/fields.js";
import { saveFile } from "../../ui/files.js";
import { icon } from "../../ui/icons.js";
import { facilityListForm } from "../state/imports.js";
import { showInvitations } from "./links.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Plan} Plan */
/** @typedef {import("../../plan/types.js").Values} Values */
/** @typedef {import("../../plan/facilities.js").Site} Site */
/** @typedef {{ title: string, done: boolean, text: string, content?: unknown }} Step */

const { callout, card, tag } = /** @type {any} */ (blocks);
const { ask, button, form, show } = /** @type {any} */ (actions);

/** Leaves room for what is added to it, within the 64 characters of a FHIR id. */
const LONGEST_ID = 30;

/** The desks that a region needs besides its hospitals. */
const DESKS = { dispatcher: "dispatch", ems: "ems" };

export default {
  id: "first-day",
  title: "First day",
  load,
  /**
   * @param {Context} context
   * @param {Awaited<ReturnType<typeof load>>} data
   */
  view({ plan }, { sites, logins, reported }) {
    const steps = [
      listStep(sites),
      planStep(plan, sites),
      loginsStep(plan, logins),
      reportStep(plan, sites, reported),
    ];
    const next = steps.find((step) => !step.done);
    /** @type {(step: Step, index: number) => HTMLElement} */
    const entry = (step, index) =>
      h(
        "li.step",
        { key: step.title, class: step.done && "good", "aria-current": step === next && "step" },
        h("span.step-mark", { "aria-hidden": "true" }, step.done ? icon("check") : index + 1),
        h(
          "div.step-body",
          h("h3", step.title, step.done && tag("Done", "good")),
          h("p.quiet", step.text),
          step.content,
        ),
      );
    return card(
      {
        title: "First day",
        kind: "first-day",
        aside: h("span.quiet", `${steps.filter((step) => step.done).length} of ${steps.length} done`),
      },
      h("ol.steps", steps.map(entry)),
      !next &&
        h(
          "div.padded",
          callout(
            "good",
            `${plan.title} is ready. `,
            h("a", { href: href(plan.id, "region") }, "Open its board"),
            ".",
          ),
        ),
    );
  },
};

/** @param {Context} context */
async function load({ plan }) {
  const subject = plan?.facilities.map(({ id }) => `Location/${id}`).join(",");
  const [sites, logins, reports] = await Promise.all([
    readSites({ _sort: "name" }),
    query("$logins"),
    subject ? search("Observation", { code: "capacity-report", subject, _count: 1 }) : [],
  ]);
  return {
    sites,
    logins: /** @type {Parts[]} */ (logins.all("login")).filter((login) => !login.revoked),
    reported: reports.length > 0,
  };
}

/**
 * @param {Site[]} sites
 * @returns {Step}
 */
function listStep(sites) {
  const unplaced = sites.filter((site) => !site.position).length;
  const caveat = unplaced
    ? ` A plan needs positions, and ${number(unplaced)} of them ${unplaced === 1 ? "has" : "have"} none.`
    : "";
  return {
    title: "Load a facility list",
    done: sites.length > unplaced,
    text: sites.length
      ? `${count(sites.length, "facility is", "facilities are")} registered.${caveat}`
      : "A CSV or xlsx file with a row for each hospital: id, name, latitude and longitude. The federal HIFLD hospital list works as it is.",
    content: facilityListForm(),
  };
}

/**
 * @param {Plan | undefined} plan
 * @param {Site[]} sites
 * @returns {Step}
 */
function planStep(plan, sites) {
  const free = sites.filter((site) => !site.plan && site.position);
  const start = () => void askForPlan(free);
  return {
    title: "Start a plan",
    done: Boolean(plan),
    text: plan
      ? `${plan.title} runs, with ${count(plan.facilities.length, "facility", "facilities")}. To change its rules, edit its file under Plans.`
      : "A plan says which EDs work together, and by what rules. The starter has three statuses: open, diversion and closed.",
    content:
      free.length > 0 &&
      h(
        "div.actions",
        button(plan ? "Start another" : "Pick the hospitals", start, { kind: !plan && "primary" }),
      ),
  };
}

/** @param {Site[]} sites */
function askForPlan(sites) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([here, ...Intl.supportedValuesOf("timeZone")])].map((zone) => [
    zone,
    zone.replaceAll("_", " "),
  ]);
  /** @param {Values} values */
  const run = async ({ title, zone, facility }) => {
    if (!facility) throw new Error("Pick at least one hospital.");
    const words = title
      .normalize("NFD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .match(/[a-z0-9]+/g) ?? ["region"];
    const id = words.join("-").slice(0, LONGEST_ID).replace(/-$/, "");
    review(id, title, await operate("PlanDefinition/$starter", { id, title, zone, facility }));
  };
  ask(
    { title: "Start a plan", submit: "Review the plan", run },
    textField("title", "Name of the region", { required: true, maxlength: 100 }),
    selectField("zone", "Time zone", zones, { value: here }),
    facilityPicker("facility", "Hospitals", sites),
  );
}

/**
 * @param {string} id
 * @param {string} title
 * @param {Parts} draft
 */
function review(id, title, draft) {
  const run = async () => {
    const source = { resourceType: "Parameters", parameter: [{ name: "source", valueString: draft.source }] };
    const done = await post("PlanDefinition/$load", source, `${title} is running.`);
    location.hash = href(id, "admin", { tab: "first-day" });
    return done;
  };
  const leftOut = draft.all("left-out");
  ask(
    { title, submit: "Run this plan", run },
    h(
      "p",
      h("strong", `${count(draft.all("ed").length, "ED")}: `),
      list(draft.all("ed").map(({ display }) => display)),
      ".",
    ),
    leftOut.length > 0 &&
      callout(
        "warn",
        h("strong", "Left out"),
        leftOut.map(({ facility, reason }) => h("p", `${facility.display}: ${reason}`)),
      ),
    callout(
      "info",
      "Lists seldom say who can treat a heart attack, a stroke, a burn or a birth. Add that to the plan's file before crews rely on it.",
    ),
    h(
      "div",
      button("Save the file", () => saveFile(`${id}.yaml`, draft.source, "application/yaml"), {
        icon: "download",
        kind: "small",
      }),
    ),
  );
}

/**
 * @param {Plan | undefined} plan
 * @param {Parts[]} logins
 * @returns {Step}
 */
function loginsStep(plan, logins) {
  const title = "Invite the people";
  if (!plan)
    return {
      title,
      done: false,
      text: "Each hospital, dispatch and EMS get a link with which to choose a password.",
    };
  /** @type {(role: string, part: string, value: string) => Parts[]} */
  const holders = (role, part, value) =>
    logins.filter(
      (login) =>
        [...login.all("role")].some((each) => String(each) === role) &&
        login.all(part).some((each) => String(each) === value),
    );
  const own = plan.facilities.map(({ id }) => ({ id, held: holders("hospital", "facility", id) }));
  const hospital = own.filter(({ held }) => !held.length).map(({ id }) => id);
  const desks = Object.entries(DESKS).filter(([role]) => !holders(role, "plan", plan.id).length);
  const joined = own.filter(({ held }) => held.some((login) => !login.invited)).length;
  const invite = async () => {
    /** @type {Parts[]} */
    const made = [];
    const requests = [
      ...(hospital.length ? [{ hospital }] : []),
      ...desks.map(([role, name]) => ({ id: `${plan.id}-${name}`, role, plan: plan.id })),
    ];
    try {
      for (const request of requests) made.push(...(await operate("$invite", request)).all("invitation"));
    } finally {
      // Links that were made can never be shown again, whatever became of the rest.
      if (made.length) showInvitations(made);
    }
  };
  const missing = [
    hospital.length > 0 && count(hospital.length, "hospital"),
    ...desks.map(([role]) => (role === "ems" ? "EMS" : "dispatch")),
  ].filter(Boolean);
  return {
    title,
    done: !missing.length,
    text: missing.length
      ? "Each gets a login, and a link with which to choose a password."
      : `${joined} of ${count(own.length, "hospital")} can sign in so far. A lost link is replaced under Logins.`,
    content:
      missing.length > 0 && h("div.actions", button(`Invite ${list(missing)}`, invite, { kind: "primary" })),
  };
}

/**
 * @param {Plan | undefined} plan
 * @param {Site[]} sites
 * @param {boolean} reported
 * @returns {Step}
 */
function reportStep(plan, sites, reported) {
  const title = "Send a test report";
  const text = "One bed count goes the whole way, from a hospital to the board.";
  if (!plan) return { title, done: false, text };
  const fresh = sites.filter((site) => site.plan === plan.id && site.reporting === "fresh").length;
  return {
    title,
    done: reported,
    text: reported
      ? `${fresh} of ${count(plan.facilities.length, "facility", "facilities")} ${fresh === 1 ? "has" : "have"} a fresh count.`
      : text,
    content:
      !reported &&
      form(
        { submit: "Send the report", run: sendTest },
        fieldRow(
          selectField(
            "facility",
            "Hospital",
            plan.facilities.map(({ id, name }) => [id, name]),
          ),
          numberField("beds", "ED beds free", { required: true }),
        ),
      ),
  };
}

/** @param {Values} values */
async function sendTest({ facility, beds }) {
  const report = await create({
    resourceType: "Observation",
    status: "final",
    code: concept("observation", "capacity-report"),
    subject: { reference: `Location/${facility}` },
    effectiveDateTime: (await json("GET", "/live/clock")).now,
    component: [{ code: concept("capacity", "ed-available"), valueInteger: beds }],
  });
  /** @type {Parts} */
  const capacity = await query("Location/$capacity", { facility, figure: "ed-available" });
  const shown = capacity.facility;
  const withdraw = async () => {
    await json("PUT", address(`Observation/${report.id}`), { ...report, status: "entered-in-error" });
    dialog.close();
    return "The test report is withdrawn.";
  };
  const dialog = show(
    "The report arrived",
    h(
      "p",
      `The board now shows ${count(shown.count.value, "ED bed")} free at ${shown.location.display}. Keep it only if that is true.`,
    ),
    h(
      "div.actions",
      button("Keep it", () => dialog.close()),
      button("Withdraw it", withdraw, { kind: "primary" }),
    ),
  );
}
