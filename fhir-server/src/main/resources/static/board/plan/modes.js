// Modes: their banners, how near each is to tripping, and the controls that start and end them.

import { h } from "../core/dom.js";
import { code } from "../core/fhir.js";
import { atTime, countdown, elapsed, when } from "../core/time.js";
import { details, list } from "../core/words.js";
import { askButton } from "../ui/actions.js";
import { card, item, items, tag } from "../ui/blocks.js";
import { meter } from "../ui/charts.js";
import { textField } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { command } from "./commands.js";
import { rewording } from "./wording.js";

const STAGES = { active: ["In force", "bad"], proposed: ["Proposed", "warn"] };

export function modeBanners(plan) {
  return plan.modes.length > 0 && h("div.banners", plan.modes.map(banner));
}

function banner(mode) {
  const proposed = mode.stage === "proposed";
  return h(
    "section.banner",
    { key: mode.code, class: mode.stage, "aria-label": mode.display },
    icon(proposed ? "alert" : "radio"),
    h(
      "div.banner-text",
      h(
        "h2",
        mode.display,
        h(
          "span.stage",
          proposed ? "Proposed, not yet in force" : `In force since ${when(mode.start)}`,
        ),
      ),
      h("p", proposed ? mode.reason : mode.about),
    ),
    timer(mode),
  );
}

function timer(mode) {
  const deadlines = [
    ["Ends", mode.scheduledEnd],
    ["Survey counted", mode.surveyDecision],
    ["Next survey", mode.nextSurvey],
  ];
  const [name, due] = deadlines.find(([, at]) => at) ?? [
    mode.start ? "Running for" : "Waiting for",
  ];
  return h(
    "div.timer",
    { role: "timer" },
    h("small", due ? `${name} ${atTime(due)}` : name),
    h("strong", due ? countdown(due) : elapsed(mode.start ?? mode.proposed)),
  );
}

export function thresholds(plan) {
  const all = plan.situation.all("threshold");
  const row = (each) => {
    const stage = plan.modes.find((mode) => mode.code === each.mode)?.stage;
    const left = each.threshold - each.value;
    const [words, tone] =
      STAGES[stage] ??
      (left <= 0
        ? ["Reached", "bad"]
        : left === 1 && each.value
          ? ["One more trips it", "warn"]
          : []);
    return h(
      "li.threshold",
      { key: `${each.mode} ${each.among}` },
      h(
        "div",
        h("h3", each.display, words && tag(words, tone)),
        h(
          "p",
          each.counted ? list(each.all("counted").map(plan.facilityName)) : `Among ${rewording(plan)(each.among)}`,
        ),
      ),
      h(
        "div.gauge",
        h("span", h("strong", each.value), ` of ${each.threshold}`),
        meter(each.value, each.threshold, tone),
      ),
    );
  };
  return all.length > 0 && card({ title: "Thresholds" }, items(all.map(row)));
}

/** The modes that this login may steer; nothing if there are none. */
export function modeControls(context) {
  const modes = context.plan.choices
    .all("mode")
    .filter((mode) => mode.by && context.may(...mode.all("by")));
  return (
    modes.length > 0 &&
    card({ title: "Modes" }, items(modes.map((mode) => control(context.plan, mode))))
  );
}

function control(plan, mode) {
  const running = plan.modes.find((each) => each.code === mode.code);
  const approvers = list(mode.all("approval").map(plan.roleName));
  const steer = (text, operation, done, { kind, needsReason = mode.needsReason, values } = {}) =>
    askButton(
      text,
      {
        title: `${text}: ${mode.display}`,
        text: mode.about,
        kind,
        look: { kind, about: mode.display },
        run: ({ reason }) =>
          command(
            plan.path(operation),
            { mode: code(mode.code), reason, ...values },
            `${mode.display} ${done}.`,
          ),
      },
      textField("reason", "Reason", { required: needsReason }),
    );
  const values = { "request-approval": true };
  const actions = {
    proposed: () => [
      steer("Turn down", "$end-mode", "was turned down"),
      steer("Confirm", "$start-mode", "is in force", {
        kind: "primary",
        needsReason: false,
        values,
      }),
    ],
    active: () => steer("End", "$end-mode", "has ended", { kind: "danger" }),
    off: () => steer("Start", "$start-mode", "is in force", { values }),
  };
  return item({
    key: mode.code,
    title: mode.display,
    tags: running && tag(...STAGES[running.stage]),
    lines: [
      running?.reason ?? mode.about,
      details(
        running?.start && `Since ${when(running.start)}`,
        !running && approvers && `Needs approval: ${approvers}`,
      ),
    ],
    actions: actions[running?.stage ?? "off"](),
  });
}
