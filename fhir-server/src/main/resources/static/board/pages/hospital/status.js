// Changing status: one tap to choose, and one to confirm once the plan has said what would follow.

import { h, patch } from "../../core/dom.js";
import { address, concept, create, extensions, H, operate, search, uniqueIdentifier } from "../../core/fhir.js";
import { json } from "../../core/http.js";
import { DAY, elapsed, instantOf, millis, now, when } from "../../core/time.js";
import { details, list } from "../../core/words.js";
import { assumedTag, overdueTag, qualifiers, reasonOf, standing } from "../../plan/standing.js";
import { STAY, ask, askButton, problem } from "../../ui/actions.js";
import { callout, card, item, items, padded } from "../../ui/blocks.js";
import { anyOf, fieldRow, moreFields, oneOf, textField, timeField } from "../../ui/fields.js";
import { mark, statusBadge } from "../../ui/status.js";
import { toast } from "../../ui/toasts.js";

/** The facility's latest word on its status, if that came too late to take effect. */
export async function readLateDeclaration(id) {
  const newest = await search("Observation", {
    subject: `Location/${id}`,
    code: "ed-status",
    status: "final,amended,corrected",
    _sort: "-date",
    _count: 10,
  });
  const tagged = (each, code) => each.meta.tag?.some((tag) => tag.code === code);
  // Not a planned outage, the record of a past one, or a change that a rule made.
  const latest = newest.find(
    (each) =>
      !tagged(each, "planned") &&
      !(each.effectivePeriod?.end && millis(each.effectivePeriod.end) <= now()) &&
      !extensions(each, "cause").length,
  );
  return latest && tagged(latest, "history-only") && now() - millis(latest.issued) < DAY
    ? latest
    : undefined;
}

function lateCallout(plan, facility, late) {
  const { code } = late.valueCodeableConcept.coding.find(
    ({ system }) => system === `${H}/CodeSystem/${plan.id}-status`,
  );
  const stands = standing(plan, facility);
  if ((stands.length ? stands : [facility.declared]).some((each) => each.status === code))
    return undefined;
  const dated = late.effectiveDateTime ?? late.effectiveInstant ?? late.effectivePeriod.start;
  return padded(
    callout(
      "warn",
      h("strong", `${plan.statusName(code)} did not take effect`),
      h(
        "p",
        `It was dated ${when(dated)} and came at ${when(late.issued)}, too late to act on. If it still holds, declare it now.`,
      ),
    ),
  );
}

export function statusCard({ plan, has }, facility, late) {
  const offered = plan.choices
    .all("status")
    .filter(
      (status) =>
        !status.setByFigure &&
        status.all("facility").includes(facility.id) &&
        has(...status.all("by")),
    );
  const stands = standing(plan, facility);
  const current = (status) =>
    !facility.assumed &&
    (stands.length ? stands : [facility.declared]).some((each) => each.status === status.code);
  const choice = (status) =>
    h(
      "button.choice",
      {
        type: "button",
        key: status.code,
        class: status.effective,
        "aria-current": current(status) && "true",
        onclick: () => declare(plan, facility, status),
      },
      mark(status.effective),
      h(
        "span",
        status.display,
        current(status) && h("small", "Declared now"),
      ),
    );
  return card(
    { title: "Status", aside: overdueTag(facility) },
    late && lateCallout(plan, facility, late),
    h(
      "div.standing",
      { class: !facility.assumed && facility.effective },
      assumedTag(facility) || statusBadge(facility.effective),
      h(
        "p",
        reasonOf(facility),
        h(
          "small",
          details(
            `Shown to crews since ${when(facility.since)} (${elapsed(facility.since)})`,
            qualifiers(plan, facility),
          ),
        ),
      ),
    ),
    padded(
      h("div.choices", { role: "group", "aria-label": "Declare a status" }, offered.map(choice)),
    ),
    stands.length > 0 && items(stands.map((each) => standingItem({ plan, has }, facility, each))),
    facility.planned && items(facility.all("planned").map((outage) => plannedItem(plan, outage))),
  );
}

function standingItem({ plan, has }, facility, each) {
  const rule = plan.choices.all("status").find(({ code }) => code === each.status);
  const run = async () => {
    const values = { ends: each.status, service: each.service };
    await create(observation(plan, facility, plan.choices.status, values));
    return `${each.display} has ended.`;
  };
  return item({
    key: `${each.service} ${each.status} ${each.all("affects")}`,
    title: each.service ? `${each.display}: ${plan.serviceName(each.service)}` : each.display,
    lines: [
      details(
        each.affects && list(each.all("affects").map(plan.needName)),
        `Since ${when(each.since)}`,
        each.expires && `ends ${when(each.expires)}`,
      ),
    ],
    actions:
      !rule.setByFigure &&
      has(...rule.all("by")) &&
      askButton("End", { title: `End ${each.display}?`, submit: "End it", run }),
  });
}

function plannedItem(plan, outage) {
  const run = async () => {
    const change = [{ op: "replace", path: "/status", value: "entered-in-error" }];
    await json("PATCH", address(outage.declaration.reference), change, {
      "Content-Type": "application/json-patch+json",
    });
    return "The outage is called off.";
  };
  return item({
    key: outage.declaration.reference,
    title: `Planned: ${plan.statusName(outage.status)}`,
    lines: [`From ${when(outage.start)}${outage.end ? ` to ${when(outage.end)}` : ""}`],
    actions: askButton("Call off", { title: "Call off this outage?", kind: "danger", run }),
  });
}

function observation(plan, facility, status, values) {
  const component = (name, value) =>
    value && {
      code: concept("observation", name),
      ...(typeof value === "string" ? { valueString: value } : { valueCodeableConcept: value }),
    };
  const components = [
    ...["authorized-by", "reason", "service", "ends"].map((name) => component(name, values[name])),
    ...(values.affects ?? []).map((need) => component("affects", plan.needConcept(need))),
  ].filter(Boolean);
  return {
    resourceType: "Observation",
    status: "final",
    code: concept("observation", "ed-status"),
    subject: { reference: `Location/${facility.id}` },
    valueCodeableConcept: concept(`${plan.id}-status`, status.code),
    ...(components.length && { component: components }),
    ...((values.start || values.end) && {
      effectivePeriod: { start: instantOf(values.start), end: instantOf(values.end) },
    }),
  };
}

/** What would follow besides the status itself, as sentences. */
async function consequences(plan, facility, status, values) {
  const preview = await operate("Observation/$preview", {
    declaration: observation(plan, facility, status, values),
  });
  const verbs = {
    proposed: "proposes",
    active: "starts",
    ended: "ends",
    withdrawn: "withdraws the proposal of",
  };
  const about = (mode) =>
    ["proposed", "active"].includes(mode.stage)
      ? ` ${plan.choices.all("mode").find(({ code }) => code === mode.code).about}`
      : "";
  const [own, others] = [true, false].map((wanted) =>
    preview.all("facility").filter(({ id }) => (id === facility.id) === wanted),
  );
  return [
    ...preview
      .all("mode")
      .map((mode) => `This ${verbs[mode.stage]} “${mode.display}”.${about(mode)}`),
    ...own
      .filter(
        ({ declared, effective }) =>
          !values.service && (declared !== status.code || effective !== status.effective),
      )
      .map(
        ({ declared, effective }) =>
          `You will show ${plan.statusName(declared)}, and crews will see ${effective}.`,
      ),
    others.length > 0 &&
      `It also changes ${list(others.map(({ name, effective }) => `${name} to ${effective}`))}.`,
    preview.result === "awaiting-approval" &&
      `It takes effect only once approved: ${list(status.all("approval").map(plan.roleName))}.`,
    ...preview.all("warning"),
  ].filter(Boolean);
}

function fields(plan, facility, status) {
  const asks = (name) =>
    status.all("requires").includes(name) || status.all("recommends").includes(name);
  const options = (name) => ({ required: status.all("requires").includes(name) });
  const pairs = (codings) => codings.map(({ code, display }) => [code, display]);
  const reasons = status.all("reason");
  const normal = status.code === plan.choices.status.code;
  const services = normal
    ? facility.all("service").map((each) => each.service)
    : status.all("service");
  const whole = normal ? [["", "The whole ED"]] : [];
  const all = {
    "authorized-by": textField("authorized-by", "Authorized by", options("authorized-by")),
    reason: reasons.length
      ? oneOf("reason", "Reason", pairs(reasons), {
          ...options("reason"),
          value: reasons.length === 1 && reasons[0].code,
        })
      : textField("reason", "Reason", options("reason")),
    affects:
      asks("affects") && anyOf("affects", "Patients affected", pairs(plan.choices.all("need"))),
  };
  const pick = (wanted) =>
    Object.keys(all)
      .filter((name) => asks(name) === wanted)
      .map((name) => all[name]);
  return [
    services.length > 0 &&
      oneOf(
        "service",
        "For",
        [...whole, ...services.map((code) => [code, plan.serviceName(code)])],
        { value: normal ? "" : services[0] },
      ),
    pick(true),
    moreFields(
      "More details",
      pick(false),
      !normal && fieldRow(timeField("start", "Starts later"), timeField("end", "Ends by itself")),
    ),
  ];
}

/** Stand-ins for what the nurse has yet to type, so that the warning can come first. */
function standIns(plan, status) {
  const values = {
    "authorized-by": "-",
    reason: status.reason?.code ?? "-",
    service: status.service,
  };
  const needsAffects = [...status.all("requires"), ...status.all("recommends")].includes("affects");
  return { ...values, affects: needsAffects ? [plan.choices.need.code] : [] };
}

function declare(plan, facility, status) {
  const slot = h("div.preview", { role: "status", "aria-busy": "true" });
  const identifier = uniqueIdentifier();
  let seen = [];
  const warn = (lines) => {
    seen = lines;
    patch(
      slot,
      lines.length > 0 &&
        callout(
          "warn",
          h("strong", "Before you confirm"),
          lines.map((line) => h("p", line)),
        ),
    );
  };
  // Asked again on confirming: the region may have changed, and nobody trips a rule unwarned.
  const run = async (values) => {
    const shown = seen;
    await first;
    warn(seen);
    const lines = await consequences(plan, facility, status, values);
    warn(lines);
    if (lines.some((line) => !shown.includes(line))) return STAY;
    const stored = await create({
      ...observation(plan, facility, status, values),
      identifier: [identifier],
    });
    stored.note?.forEach((note) => toast(note.text, "warn"));
    return stored.note ? undefined : `${facility.name} declared ${status.display}.`;
  };
  ask(
    {
      title: `Declare ${status.display}`,
      text: facility.name,
      submit: `Confirm ${status.display}`,
      run,
    },
    slot,
    fields(plan, facility, status),
  );
  const first = consequences(plan, facility, status, standIns(plan, status))
    .then(warn, (failure) => patch(slot, problem(failure)))
    .then(() => slot.removeAttribute("aria-busy"));
}
