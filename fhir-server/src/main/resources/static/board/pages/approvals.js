// The page of a role that the plan names: a medical director, an agency, a reviewer.

import { h } from "../core/dom.js";
import { query, searchAll } from "../core/fhir.js";
import { list } from "../core/words.js";
import { approvalsCard, pendingCard, readApprovals } from "../plan/approvals.js";
import { answerButtons, dutyItem, pollButtons } from "../plan/duties.js";
import { modeBanners, modeControls, thresholds } from "../plan/modes.js";
import { noticesCard, readNotices } from "../plan/notices.js";
import { blindedCard } from "../plan/quality.js";
import { card, columns, facts, heading, items } from "../ui/blocks.js";
import { approverContact } from "./ambulances/contact.js";
import { destinationName, patientLine, progressLine, readRuns, runName } from "./ambulances/runs.js";

const rolesOf = ({ plan, holds }) =>
  plan?.choices.all("role").filter((role) => holds(role.code)) ?? [];

const isApprover = (context) => rolesOf(context).length > 0;

export default {
  id: "approvals",
  title: "Approvals",
  icon: "shield",
  shownTo: isApprover,
  homeOf: isApprover,
  load({ plan, holds }) {
    const reviews = holds(plan.choices.qualityReview?.by);
    return Promise.all([
      readApprovals(plan),
      readNotices(plan, holds),
      reviews &&
        searchAll("Task", {
          plan: plan.id,
          code: "quality-review,quality-report",
          status: "requested,in-progress",
        }),
      plan.choices.qualityReview && query(plan.path("$blinded-reports")),
      readRuns(plan),
    ]);
  },
  view(context, [approvals, notices, reviews, blinded, runs]) {
    const { plan } = context;
    const about = (id) => runs.filter((run) => run.id === id).map((run) => runFacts(plan, run));
    return [
      heading(
        "Approvals",
        `${list(rolesOf(context).map((role) => role.display))} · ${plan.title}`,
        pollButtons(context),
      ),
      modeBanners(plan),
      columns(
        [
          approvalsCard(context, approvals, about),
          reviews && reviewsCard(reviews),
          pendingCard(context),
          modeControls(context),
          blinded && blindedCard(blinded.all("report")),
        ],
        [thresholds(plan), noticesCard(plan, notices, context.holds)],
      ),
    ];
  },
};

function runFacts(plan, run) {
  return h(
    "div.run-talk",
    facts({
      Crew: runName(run),
      Patient: [run.critical && h("strong", "Critical. "), patientLine(plan, run)],
      "Asks for": run.requested?.name,
      "Bound for": destinationName(run),
      Progress: progressLine(run),
      Why: run.reason,
    }),
    approverContact(run),
  );
}

function reviewsCard(tasks) {
  const entry = (review) => {
    const report = tasks.find((task) => `Task/${task.id}` === review.focus?.reference);
    const given = (name) =>
      report?.input.find((input) => input.type.coding[0].code === name)?.valueString;
    const about = facts({
      From: given("submitter"),
      Agency: given("agency"),
      Contact: given("contact"),
      "Other party": given("involved"),
      Details: report?.description,
    });
    return dutyItem(review, answerButtons(review, { text: "Record follow-up" }), about);
  };
  const reviews = tasks.filter((task) => task.status === "requested");
  return card(
    { title: "Quality reviews", tally: reviews.length },
    items(reviews.map(entry), "No report waits for follow-up."),
  );
}
