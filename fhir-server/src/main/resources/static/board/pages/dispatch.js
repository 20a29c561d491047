// The dispatcher's desk: modes, approvals, the rotation and what to read out.

import { relative, when } from "../core/time.js";
import { label } from "../core/words.js";
import { approvalsCard, pendingCard, readApprovals } from "../plan/approvals.js";
import { broadcastBanner, broadcastButton, readBroadcasts } from "../plan/broadcasts.js";
import { pollButtons } from "../plan/duties.js";
import { modeBanners, modeControls, thresholds } from "../plan/modes.js";
import { noticesCard, readNotices, readOutCard, readRadioNotices } from "../plan/notices.js";
import { qualityReportButton } from "../plan/quality.js";
import { rotationCard } from "../plan/ratios.js";
import { card, columns, heading, item, items, tag } from "../ui/blocks.js";

/** Dispatch confirms for itself, and for a control centre, which has no status of its own. */
const speaksFor =
  ({ plan, login }) =>
  (recipient) =>
    login.roles.includes(recipient) ||
    plan.choices.all("facility").some(({ id, kind }) => id === recipient && kind === "station");

export default {
  id: "dispatch",
  title: "Dispatch",
  icon: "radio",
  shownTo: ({ may }) => may("dispatcher"),
  homeOf: ({ holds }) => holds("dispatcher"),
  load: (context) =>
    Promise.all([
      readApprovals(context.plan),
      readRadioNotices(context.plan),
      readNotices(context.plan, speaksFor(context)),
      readBroadcasts(context.plan),
    ]),
  view(context, [approvals, radio, notices, broadcasts]) {
    const { plan } = context;
    return [
      heading(
        "Dispatch",
        plan.title,
        broadcastButton(plan),
        pollButtons(context),
        qualityReportButton(plan),
      ),
      modeBanners(plan),
      broadcastBanner(broadcasts),
      columns(
        [
          readOutCard(radio),
          modeControls(context),
          approvalsCard(context, approvals),
          pendingCard(context),
          rotationCard(context),
          waitingOn(plan),
        ],
        [thresholds(plan), noticesCard(plan, notices, speaksFor(context))],
      ),
    ];
  },
};

/** Whom to phone. A status update that is not yet late is routine, and is left out. */
function waitingOn(plan) {
  const owed = plan.situation
    .all("duty")
    .filter((duty) => duty.facility && (duty.overdue || duty.code !== "status-update"));
  const entry = (duty) =>
    item({
      key: duty.task.reference,
      title: plan.facilityName(duty.facility),
      tags: duty.overdue && tag("Overdue", "bad", "clock"),
      lines: [
        `${label(duty.code)}${duty.due ? `, due ${when(duty.due)}, ${relative(duty.due)}` : ""}`,
      ],
    });
  return card(
    { title: "Owed by facilities", tally: owed.length },
    items(owed.map(entry), "Nothing is owed."),
  );
}
