// What surrounds every page: the bar, the navigation, and the warning that data is not current.

import { h } from "../core/dom.js";
import { json } from "../core/http.js";
import { plain } from "../core/plain.js";
import { href } from "../core/route.js";
import { exactTime, isFrozen, now, zoneName } from "../core/time.js";
import { label, list } from "../core/words.js";
import { ask, button, show } from "../ui/actions.js";
import { facts } from "../ui/blocks.js";
import { textField } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { alertBanners } from "./alerts/banners.js";
import { bellButton, blockedStrip } from "./alerts/setup.js";
import { alarm, brand, simulated } from "./marks.js";

/** `moving` is true while the address names another page than the one shown. */
export function frame({ session, shown, moving, failure, lost, alerts, signOut }) {
  const refused = moving && failure?.status >= 400 && failure.status < 500;
  const doubtful = Boolean(shown && !refused && (failure || lost));
  return [
    h(
      "button.skip",
      { type: "button", onclick: () => document.querySelector("main").focus() },
      "Skip to the page",
    ),
    session.demo && simulated(),
    h(
      "header.bar",
      h(
        "div.bar-row",
        brand(),
        shown && planPicker(shown),
        h("div.bar-end", shown && clock(doubtful), bellButton(), account(session, signOut)),
      ),
      shown && navigation(shown),
    ),
    blockedStrip(session.login),
    doubtful && warning(shown, failure),
    alertBanners(alerts, shown),
    h(
      "main",
      {
        key: "main",
        tabindex: -1,
        class: doubtful ? "doubtful" : moving && shown && !failure && "moving",
      },
      content(shown, failure, refused),
    ),
  ];
}

function content(shown, failure, refused) {
  if (failure && (refused || !shown)) return unreadable(failure);
  if (!shown) return h("div.blank", { role: "status" }, h("span.spinner"), h("p", "Loading…"));
  const { page, context, data } = shown;
  try {
    return h(
      "div.page",
      {
        key: `${context.plan?.id} ${page.id} ${page.subject?.(context, data)}`,
        class: `page-${page.id}`,
      },
      page.view(context, data),
    );
  } catch (fault) {
    // Otherwise the last picture would stay up, and pass for a live one.
    console.error(fault);
    return unreadable(fault);
  }
}

function unreadable({ message }) {
  return h(
    "div.blank",
    { role: "alert" },
    icon("alert"),
    h("h1", "This page cannot be shown"),
    h("p", plain(message)),
    h("a.button", { href: "#/" }, "Go to the first page"),
  );
}

/** While the stream is down, reads may still work: the page is then late, not frozen. */
function warning({ readAt }, failure) {
  const why = failure?.status ? `Not up to date. ${plain(failure.message)}` : "Connection lost.";
  return alarm(
    why,
    failure
      ? `This is how things stood at ${exactTime(readAt)}. Confirm by radio or phone. Trying again…`
      : "Changes may show late. Confirm by radio or phone. Trying again…",
  );
}

function planPicker({ context: { plan, plans }, page }) {
  if (plans.length < 2) return undefined;
  const onchange = (event) => (location.hash = href(event.currentTarget.value, page.id));
  const option = ({ id, title }) =>
    h("option", { key: id, value: id, selected: id === plan.id }, title);
  // The menu is made anew for another plan, so that Back also moves the selection.
  return h(
    "select.plan-picker",
    { key: plan.id, "aria-label": "Region", onchange },
    plans.map(option),
  );
}

function clock(doubtful) {
  return [
    h(
      "span.link-state",
      { class: doubtful && "down" },
      doubtful ? icon("offline") : h("span.pulse"),
      doubtful ? "Not live" : "Live",
    ),
    h("span.clock", h("time", exactTime(now())), h("small", zoneName(), isFrozen() && " · frozen")),
  ];
}

function navigation({ pages, page: current, context }) {
  const link = (page) =>
    h(
      "a",
      {
        key: page.id,
        href: href(context.plan?.id, page.id),
        "aria-current": page === current && "page",
      },
      icon(page.icon),
      page.title,
    );
  return h("nav.pages", { "aria-label": "Pages" }, pages.map(link));
}

function account({ login, demo }, signOut) {
  const onclick = () =>
    show(
      "Your login",
      facts({
        Login: login.id,
        Roles: list(login.roles.map(label)),
        Facilities: list(login.facilities),
        Plans: list(login.plans),
      }),
      h(
        "div.actions",
        login.kind === "user" && button("Change password", changePassword),
        button(demo ? "Choose another role" : "Sign out", signOut, { kind: "primary" }),
      ),
    );
  return h(
    "button.account",
    { key: "account", type: "button", "aria-label": `Your login: ${login.id}`, onclick },
    icon("user"),
    h("span", login.id),
  );
}

function changePassword() {
  const run = async (values) => {
    await json("POST", "/session/password", values);
    location.reload();
  };
  const field = (name, title, autocomplete) =>
    textField(name, title, { type: "password", required: true, autocomplete });
  ask(
    { title: "Change password", submit: "Change password", run },
    field("current", "Current password", "current-password"),
    field("password", "New password", "new-password"),
  );
}
