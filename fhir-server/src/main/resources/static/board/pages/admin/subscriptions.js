// Every subscription, with how far behind it is and why.

import { h } from "../../core/dom.js";
import { address, idOf, query } from "../../core/fhir.js";
import { send } from "../../core/http.js";
import { span, when } from "../../core/time.js";
import { count, details, label, number } from "../../core/words.js";
import { askButton } from "../../ui/actions.js";
import { card, table, tag } from "../../ui/blocks.js";

const TONES = { active: "good", requested: "info", error: "bad" };

function lag({ lagSeconds, waiting }) {
  if (!Number(waiting)) return "Up to date";
  return [
    lagSeconds < 60 ? `${number(lagSeconds)} s` : span(lagSeconds * 1000),
    h("small", `${count(Number(waiting), "event")} waiting`),
  ];
}

function lastError({ lastError: text, lastErrorAt, failures, nextRetry }) {
  if (!text) return h("span.faint", "None");
  return [
    text,
    h(
      "small",
      details(
        lastErrorAt && when(lastErrorAt),
        failures > 0 && `${count(failures, "failure")} in a row`,
        nextRetry && `next try ${when(nextRetry)}`,
      ),
    ),
  ];
}

/** A topic by its name, or a classic subscription by its type. The criteria are in the tooltip. */
function watched(criteria) {
  const name = criteria.split("?")[0].replace(/.*\//, "");
  return h("span", { title: criteria }, name === "ed-status" ? "ED status" : label(name));
}

function deleteButton({ reference, owner }) {
  const run = () =>
    send("DELETE", address(reference.reference)).then(() => "The subscription is deleted.");
  return askButton("Delete", {
    title: "Delete this subscription?",
    text: `${owner} will hear nothing more from it.`,
    kind: "danger",
    look: { kind: "small", about: `the subscription of ${owner}` },
    run,
  });
}

export default {
  id: "subscriptions",
  title: "Subscriptions",
  load: () => query("Subscription/$delivery"),
  view: (_, report) =>
    card(
      { title: "Subscriptions", tally: report.all("subscription").length },
      table({
        rows: report.all("subscription"),
        key: (each) => idOf(each.reference),
        ifNone: "Nobody has subscribed yet.",
        columns: [
          {
            title: "Subscriber",
            cell: (each) => h("span", { title: each.reference.reference }, each.owner),
          },
          {
            title: "Status",
            cell: (each) =>
              each.status === "active" && each.failures
                ? tag("Retrying", "warn")
                : tag(label(each.status), TONES[each.status]),
          },
          {
            title: "Watches",
            kind: "long",
            cell: (each) => [watched(each.watches), h("small", details(each.channel, each.endpoint))],
          },
          { title: "Events", kind: "number", cell: (each) => number(Number(each.events)) },
          { title: "Lag", cell: lag },
          { title: "Last error", kind: "long", cell: lastError },
          { title: "", kind: "act", cell: deleteButton },
        ],
      }),
    ),
};
