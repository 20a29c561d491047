// The charge nurse's page, made for a phone.

import { codeOf, idOf, searchAll } from "../../core/fhir.js";
import { choose, href } from "../../core/route.js";
import { h } from "../../core/dom.js";
import { timeOfDay } from "../../core/time.js";
import { pendingCard } from "../../plan/approvals.js";
import { readBeds } from "../../plan/beds.js";
import { answerButtons, dutyItem, isIncomplete, rollCallLines } from "../../plan/duties.js";
import { modeBanners, modeControls } from "../../plan/modes.js";
import { noticesCard, readNotices } from "../../plan/notices.js";
import { qualityReportButton } from "../../plan/quality.js";
import { ratioButton } from "../../plan/ratios.js";
import { linesToSay } from "../../plan/scripts.js";
import { callout, card, columns, heading, item, items } from "../../ui/blocks.js";
import { selectField } from "../../ui/fields.js";
import { readRuns } from "../ambulances/runs.js";
import { readReceiving, receivingCard } from "../incidents/receiving.js";
import { bedsCard } from "./beds.js";
import { confirmCounts } from "./counts.js";
import { inboundCard } from "./inbound.js";
import { readLateDeclaration, statusCard } from "./status.js";

const DUTIES = "survey,roll-call,situation-report,bed-poll,status-update";

export default {
  id: "hospital",
  title: "Hospital",
  icon: "hospital",
  shownTo: ({ login, may }) => login.facilities.length || may("dispatcher"),
  homeOf: ({ login }) => login.facilities.length,
  subject: (_, { id }) => id,

  async load({ plan, login, options, may }) {
    const beds = await readBeds(
      may("dispatcher") ? { plan: plan.id } : { facility: login.facilities },
    );
    const ids = [...beds.keys()];
    const id =
      ids.find((each) => each === options.facility) ??
      ids.find((each) => beds.get(each).plan === plan?.id) ??
      ids[0];
    if (!plan || beds.get(id)?.plan !== plan.id) return { id, beds };
    const [late, incidents, duties, runs, notices] = await Promise.all([
      readLateDeclaration(id),
      readReceiving(plan),
      searchAll("Task", { plan: plan.id, code: DUTIES, status: "requested", _sort: "authored-on" }),
      readRuns(plan, { location: `Location/${id}` }),
      readNotices(plan, (recipient) => recipient === id, { recipient: `Organization/${id}` }),
    ]);
    return { id, beds, late, incidents, duties, runs, notices };
  },

  view(context, { id, beds, late, incidents, duties, runs, notices }) {
    if (!id)
      return [
        heading("Hospital"),
        callout(
          "warn",
          "No facility of this login is registered. Ask the health department to add it.",
        ),
      ];
    const { plan } = context;
    const own = beds.get(id);
    const choices = [...beds].map(([each, { name }]) => [each, name]);
    const picker =
      beds.size > 1 &&
      selectField("facility", "Facility", choices, {
        value: id,
        onchange: (event) => choose({ facility: event.currentTarget.value }),
      });
    if (!duties) {
      const elsewhere =
        own.plan &&
        callout(
          "info",
          "This facility is in another region's plan. ",
          h("a", { href: href(own.plan, "hospital", { facility: id }) }, "Go to its page"),
        );
      return [heading(own.name, undefined, picker), elsewhere || bedsCard(id, own.counts)];
    }
    const facility = plan.facilities.find((each) => each.id === id);
    // A card with something in it goes above the status, and so onto a phone's first screen.
    const work = [
      facility?.kind === "ed" && inboundCard(plan, id, runs),
      dutiesCard(id, duties, own.counts),
    ].filter(Boolean);
    const busy = work.filter((each) => each.querySelector(".item"));
    return [
      heading(own.name, undefined, picker),
      modeBanners(plan),
      columns(
        [
          incidents.map(({ incident, casualties }) =>
            receivingCard(plan, id, incident, casualties),
          ),
          busy,
          linesToSay(plan, "hospital", own.name),
          facility && statusCard(context, facility, late),
          work.filter((each) => !busy.includes(each)),
        ],
        [
          facility && bedsCard(id, own.counts),
          pendingCard(context),
          !context.may("dispatcher") && modeControls(context),
          noticesCard(plan, notices, (recipient) => recipient === id),
          more(plan, id),
        ],
      ),
    ];
  },
};

function dutiesCard(id, tasks, counts) {
  const isRollCall = (task) => codeOf(task.code) === "roll-call";
  const owed = tasks.filter((task) =>
    isRollCall(task)
      ? rollCallLines(task).some((line) => line.id === id && isIncomplete(task, line))
      : idOf(task.for) === id,
  );
  const options = (task) =>
    ({
      "roll-call": {
        facility: id,
        explanation: "Your present status is sent as your answer.",
        given: { "by-phone": undefined },
      },
      "status-update": {
        text: "Status is unchanged",
        kind: codeOf(task.businessStatus) === "overdue" && "primary",
      },
      "situation-report": { text: "Fill in" },
    })[codeOf(task.code)];
  return card(
    { title: "To do", tally: owed.length },
    items(
      owed.map((task) =>
        dutyItem(
          isRollCall(task)
            ? { ...task, description: `Answer the ${timeOfDay(task.authoredOn)} roll call.` }
            : task,
          answerButtons(task, {
            ...options(task),
            confirm: (answers) => confirmCounts(answers, counts),
          }),
        ),
      ),
      "Nothing is owed.",
    ),
  );
}

function more(plan, id) {
  const tally = plan.situation.all("tally").find(({ facility }) => facility === id);
  const entries = [
    tally &&
      item({
        key: "ratio",
        title: `Rotation ratio: ${tally.ratio}`,
        lines: [
          tally.round ? `${tally.count} placed here in this rotation` : "No rotation is running",
        ],
        actions: ratioButton(plan, tally),
      }),
    plan.choices.qualityReview &&
      item({
        key: "quality",
        title: "A concern about diversion?",
        actions: qualityReportButton(plan),
      }),
  ].filter(Boolean);
  return entries.length > 0 && card({ title: "More" }, items(entries));
}
