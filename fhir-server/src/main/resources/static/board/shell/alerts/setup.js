// Says what would keep an alert from being heard on this device, mends it, and tests it.

import { h, patch } from "../../core/dom.js";
import { when } from "../../core/time.js";
import { details } from "../../core/words.js";
import { outcomeTag, readAlerts } from "../../plan/alerts.js";
import { button, problem, show } from "../../ui/actions.js";
import { callout, item, items, tag } from "../../ui/blocks.js";
import { icon } from "../../ui/icons.js";
import { toast } from "../../ui/toasts.js";
import * as device from "./device.js";
import { isSoundBlocked, play, unblockSound } from "./sound.js";

/** Roles that do not stand watch, and so are not asked to turn anything on. */
const DESK_ROLES = ["admin", "exchange", "health-department"];

/** About a shift's worth. */
const RECENT = 15;

const UNAVAILABLE = {
  denied: "The browser blocks them. Allow notifications in its settings for this site.",
  unsupported: "They need HTTPS, and on an iPhone the installed board.",
};

export const bellButton = () =>
  h(
    "button.account.bell",
    { type: "button", "aria-label": "Alerts", onclick: showSetup },
    icon("bell"),
    h("span", "Alerts"),
  );

/** For the page of a crew's link, which has no login to push to and no dialog. */
export const blockedStripOfLink = () =>
  blockedStrip({ roles: ["ems"] }, async () => {
    await unblockSound();
    play(true);
    await device.allowNotifications().catch((refusal) => toast(refusal.message, "warn"));
  });

/**
 * @param {{roles: string[]}} login
 * @param {() => unknown} onclick
 */
export function blockedStrip(login, onclick = showSetup) {
  const [mute, unseen] = [isSoundBlocked(), device.notificationState() !== "granted"];
  if (!(mute || unseen) || login.roles.every((role) => DESK_ROLES.includes(role))) return undefined;
  const both = mute && unseen && "Sound and notifications are";
  return h(
    "button.muted",
    { type: "button", onclick },
    icon("alert"),
    `${both || (mute ? "Alert sound is" : "Notifications are")} blocked.`,
    h("u", "Turn on"),
  );
}

async function test() {
  await unblockSound();
  play(true);
  if (device.isPushing()) await device.testPush();
  else await device.notify({ id: "test", title: "Test alert", insistent: false });
  const seen = device.notificationState() === "granted" ? " and see a notification" : "";
  return callout("info", `You should hear the alarm${seen}. If not, check the volume and Do Not Disturb.`);
}

/** @param {(text: string, action: () => Promise<unknown>, about?: string) => Node} act */
function settings(act) {
  const state = device.notificationState();
  /** @type {(title: string, on: boolean, line: string, actions?: unknown) => Node} */
  const row = (title, on, line, actions) =>
    item({
      key: title,
      title,
      tags: on ? tag("On", "good", "check") : tag("Off", "warn"),
      lines: /** @type {any} */ ([line]),
      actions,
    });
  const unavailable = state === "denied" || state === "unsupported" ? UNAVAILABLE[state] : "";
  const pushing = device.isPushing();
  return items([
    row("Sound", !isSoundBlocked(), "After each reload it needs one tap on the page."),
    row(
      "Notifications",
      state === "granted",
      unavailable || "They show over other windows, without patient details.",
      state === "default" && act("Allow", device.allowNotifications, "notifications"),
    ),
    row(
      "Alerts while closed",
      pushing,
      "They reach this device until you sign out.",
      !unavailable &&
        act(
          pushing ? "Turn off" : "Turn on",
          pushing ? device.stopPush : device.startPush,
          "alerts while closed",
        ),
    ),
    row(
      "Installed as an app",
      device.isInstalled(),
      "On an iPhone: Share, then Add to Home Screen.",
      device.canInstall() && act("Install", device.install),
    ),
  ]);
}

/** @param {import("../../plan/alerts.js").Alert} alert */
const recentItem = (alert) =>
  item({
    key: alert.id,
    title: alert.title,
    tags: outcomeTag(alert),
    lines: /** @type {any} */ ([alert.text, details(`To ${alert.to}`, when(alert.raised))]),
    actions: undefined,
  });

function showSetup() {
  const [state, result, recent] = [h("div"), h("div", { role: "status" }), h("div")];
  /** @type {(text: string, action: () => Promise<unknown>, about?: string) => Node} */
  const act = (text, action, about) =>
    button(
      text,
      async () => {
        patch(result, await action().catch(problem));
        draw();
      },
      { about },
    );
  const draw = () => patch(state, settings(act));
  show(
    "Alerts",
    h("div.alert-setup", state, result, act("Test alert", test), h("h3", "Recent alerts"), recent),
  );
  draw();
  unblockSound().then(draw);
  readAlerts({ _count: RECENT }).then(
    (alerts) => patch(recent, items(alerts.map(recentItem), "None so far.")),
    (failure) => patch(recent, problem(failure)),
  );
}
