// Notices: the latest ones, and those whose receipt is still to be confirmed.

import { h } from "../core/dom.js";
import { codeOf, extensions, search } from "../core/fhir.js";
import { withRoleNames } from "../core/plain.js";
import { ago, when } from "../core/time.js";
import { count, details, label } from "../core/words.js";
import { button } from "../ui/actions.js";
import { card, empty, item, items, tag } from "../ui/blocks.js";
import { command } from "./commands.js";

const LATEST = 5;

/** Unconfirmed notices that are shown besides the latest; the rest follow as these are confirmed. */
const AWAITED = 20;

/** One change can send several, and a later one must not push an activation out of sight. */
const READ_OUT = 3;

const NEWEST_FIRST = "-sent,-_lastUpdated";

const awaitedFrom = (notice) =>
  extensions(notice, "receipt")
    .filter((receipt) => !receipt.confirmed)
    .map((receipt) => receipt.recipient);

/** `speaksFor` says whether the login may confirm for a recipient. */
export async function readNotices(plan, speaksFor, filter = {}) {
  const find = (more) =>
    search("Communication", { plan: plan.id, _sort: NEWEST_FIRST, ...filter, ...more });
  const [latest, awaited] = await Promise.all([
    find({ _count: LATEST }),
    plan.situation.unconfirmed ? find({ status: "in-progress", _count: AWAITED }) : [],
  ]);
  const owed = awaited.filter((notice) => awaitedFrom(notice).some(speaksFor));
  return [...new Map([...latest, ...owed].map((notice) => [notice.id, notice])).values()];
}

export function noticesCard(plan, notices, speaksFor) {
  const entry = (notice) => {
    const awaited = awaitedFrom(notice);
    const mine = awaited.filter(speaksFor);
    const confirm = (recipient) =>
      button(
        mine.length > 1 ? `Confirm for ${plan.facilityName(recipient)}` : "Confirm receipt",
        () => command(`Communication/${notice.id}/$confirm`, { recipient }, "Receipt confirmed."),
        { kind: "small" },
      );
    return item({
      key: notice.id,
      title: h("span.notice-text", withRoleNames(notice.payload[0].contentString)),
      lines: [
        [
          details(
            when(notice.sent),
            (notice.medium ?? []).map((medium) => label(codeOf(medium))),
          ),
          awaited.length > 0 && tag(`${count(awaited.length, "receipt")} awaited`, "warn"),
        ],
      ],
      actions: mine.map(confirm),
    });
  };
  return card({ title: "Notices" }, items(notices.map(entry), "No notices yet."));
}

export const readRadioNotices = (plan) =>
  search("Communication", {
    plan: plan.id,
    medium: "radio",
    _sort: NEWEST_FIRST,
    _count: READ_OUT,
  });

export function readOutCard(notices) {
  const script = ({ id, sent, payload }) =>
    h(
      "blockquote.script",
      { key: id },
      payload[0].contentString,
      h("small", `${when(sent)}, ${ago(sent)}`),
    );
  return card(
    { title: "To read out" },
    notices.length
      ? notices.map(script)
      : empty("The plan has sent nothing for the radio.", "radio"),
  );
}
