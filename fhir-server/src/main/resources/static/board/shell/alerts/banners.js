// The banners of alerts that wait to be acknowledged.

import { h } from "../../core/dom.js";
import { href } from "../../core/route.js";
import { ago } from "../../core/time.js";
import { count, details } from "../../core/words.js";
import { acknowledge } from "../../plan/alerts.js";
import { button } from "../../ui/actions.js";
import { icon } from "../../ui/icons.js";

/** @typedef {import("../../plan/alerts.js").Alert} Alert */

/** More would leave a phone no room for the page. The rest move up as these are acknowledged. */
const MOST_SHOWN = 2;

const RUN_PAGES = ["ambulances", "hospital"];

/** @type {Record<string, string[]>} Where each kind is dealt with: the first page that a login has. */
const PAGES = {
  inbound: RUN_PAGES,
  incident: ["incidents"],
  casualty: ["incidents"],
  "bed-offer": ["placement"],
  redirect: RUN_PAGES,
  note: RUN_PAGES,
  consultation: ["approvals", "dispatch"],
  approval: ["approvals", "dispatch"],
  proposal: ["approvals", "dispatch"],
  duty: ["dispatch", "hospital", "approvals"],
};

/**
 * @param {Alert[]} alerts
 * @param {any} shown the page under them, if one has been read
 * @param {(alert: Alert) => Promise<unknown>} heard
 */
export function alertBanners(alerts, shown, heard = acknowledge) {
  const waiting = alerts.length - MOST_SHOWN;
  return h(
    "div.alerts",
    { role: "alert" },
    alerts.slice(0, MOST_SHOWN).map((alert) => banner(alert, shown, heard)),
    waiting > 0 && h("p.alerts-more", `${count(waiting, "more alert")} after these`),
  );
}

/**
 * @param {Alert} alert
 * @param {any} shown
 * @param {(alert: Alert) => Promise<unknown>} heard
 */
function banner(alert, shown, heard) {
  const page = PAGES[alert.kind]?.find((id) =>
    shown?.pages.some((/** @type {{id: string}} */ each) => each.id === id),
  );
  const here = page === shown?.page.id && alert.plan === shown?.context.plan?.id;
  const chasing = alert.escalated && shown?.context.login.roles.includes("dispatcher");
  return h(
    "div.alert",
    { key: alert.id, class: alert.insistent && "insistent" },
    icon("bell"),
    h(
      "p",
      h("strong", alert.from ? `${alert.title} from ${alert.from}` : alert.title),
      // Read out again each minute, the age would bury the alert for a screen reader.
      h(
        "small",
        { "aria-hidden": "true" },
        details(ago(alert.raised), alert.escalated && !chasing && "dispatch has been told"),
      ),
      h("span", alert.text),
      chasing && h("b", `No answer from ${alert.to}. Reach them by radio or phone, then acknowledge.`),
    ),
    h(
      "div.actions",
      page && !here && h("a.button", { href: href(alert.plan, page) }, "Show"),
      button("Acknowledge", () => heard(alert), { about: alert.title }),
    ),
  );
}
