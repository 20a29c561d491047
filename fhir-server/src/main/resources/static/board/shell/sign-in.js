// The page before a session: a password form, and in a demo one click for each role.

import { h, patch } from "../core/dom.js";
import { query } from "../core/fhir.js";
import { json } from "../core/http.js";
import { href } from "../core/route.js";
import { BUILT_IN_ROLES, label } from "../core/words.js";
import { form } from "../ui/actions.js";
import { callout } from "../ui/blocks.js";
import { moreFields, textField } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { toast } from "../ui/toasts.js";
import { brand } from "./marks.js";

/** Role, page, title, icon and what there is to do. */
const ROLES = [
  [
    "dispatcher",
    "region",
    "Region board",
    "grid",
    "Every ED's status and beds, live, with the map",
  ],
  [
    "hospital",
    "hospital",
    "Charge nurse",
    "hospital",
    "Change status, enter beds, see who is inbound",
  ],
  [
    "dispatcher",
    "dispatch",
    "Dispatcher",
    "radio",
    "Confirm modes, read out notices, watch the rotation",
  ],
  ["ems", "ambulances", "EMS crew", "ambulance", "Ask where to take a patient, and record the run"],
  [
    "coordinator",
    "transport",
    "Transport coordinator",
    "route",
    "Match moves to units, in a region that has them",
  ],
  [
    "health-department",
    "state",
    "Health department",
    "chart",
    "Totals, trends, reports and imports",
  ],
  ["approver", "approvals", "Approver", "shield", "Decide what the plan holds for your role"],
  ["admin", "admin", "Admin", "settings", "Subscriptions, plans, logins and the audit trail"],
];

export function signInPage(session, notice, enter) {
  const password = form(
    { submit: "Sign in", run: async (values) => enter(await json("POST", "/session", values)) },
    textField("id", "Login", { required: true, autocomplete: "username", autocapitalize: "none" }),
    textField("password", "Password", {
      type: "password",
      required: true,
      autocomplete: "current-password",
    }),
  );
  const outside =
    session.outside &&
    h("a.button", { href: "/session/outside" }, "Sign in with your organization");
  return welcome(
    session.demo,
    notice && callout("warn", notice),
    session.demo
      ? [samples(session.samples, enter), moreFields("Sign in with a password", password, outside)]
      : [h("h1", "Sign in"), password, outside],
  );
}

export const unreachablePage = () =>
  welcome(
    false,
    h("h1", "The server is not answering"),
    h("p.quiet", { role: "status" }, "This page tries again by itself."),
  );

function welcome(wide, ...content) {
  return h(
    "div.welcome",
    h(
      "header",
      brand(),
      h("p", "Which emergency departments have room, and where the next patient should go."),
    ),
    h("main.welcome-card", { class: wide && "wide" }, content),
    h("footer", h("a", { href: "/fhir/swagger-ui/" }, "FHIR API")),
  );
}

const title = (id) => id.split("-").map(label).join(" ");

const holds = (login, role) =>
  role === "approver"
    ? login.roles.some((each) => !BUILT_IN_ROLES.includes(each))
    : login.roles.includes(role);

/** Only a login can ask what a plan has, so this comes after signing in. */
async function firstWithTransport(plans) {
  const choices = await Promise.all(plans.map((plan) => query(`PlanDefinition/${plan}/$choices`)));
  return plans.find((_, index) => choices[index].transport);
}

/** A plan's first hospital login may be an airport's or a clinic's, which has no status to show. */
async function firstAtAnEd(logins, plan) {
  const facilities = (await query(`PlanDefinition/${plan}/$situation`)).all("facility");
  const eds = facilities.filter(({ kind }) => kind === "ed").map(({ id }) => id);
  return logins.find((login) => login.facilities.some((id) => eds.includes(id)));
}

function samples(logins, enter) {
  const plans = [...new Set(logins.flatMap((login) => login.plans))].sort();
  const holder = h("div.samples");
  const signIn = async (login, plan, page) => {
    try {
      const session = await json("POST", "/session", { id: login.id });
      const able = page === "transport" ? await firstWithTransport([plan, ...plans]) : plan;
      if (able && able !== plan)
        return await signIn(
          logins.find((each) => holds(each, "coordinator") && each.plans.includes(able)),
          able,
          page,
        );
      const nurse = page === "hospital" && (await firstAtAnEd(logins, plan));
      if (nurse && nurse !== login) return await signIn(nurse, plan, page);
      history.replaceState(null, "", href(plan, page));
      enter(session);
    } catch (failure) {
      toast(failure.message, "bad");
    }
  };
  const draw = (plan) => {
    const here = logins.filter((login) => !login.plans.length || login.plans.includes(plan));
    const choice = ([role, page, name, image, text]) => {
      const login = here.find((each) => holds(each, role));
      return (
        login &&
        h(
          "button.role",
          { type: "button", key: name, onclick: () => signIn(login, plan, page) },
          icon(image),
          h("strong", name),
          h("span", text),
        )
      );
    };
    const region = (id) =>
      h(
        "label.chip",
        { key: id },
        h("input", {
          type: "radio",
          name: "region",
          checked: id === plan,
          onchange: () => draw(id),
        }),
        title(id),
      );
    const other = (login) =>
      h(
        "button.button.small",
        { type: "button", key: login.id, onclick: () => signIn(login, plan, "") },
        login.id,
      );
    patch(holder, [
      h("h1", "Choose a role"),
      callout(
        "warn",
        h("strong", "Simulated data."),
        " This is a demonstration, not the status of any real hospital.",
      ),
      h("fieldset.field", h("legend.field-name", "Region"), h("div.chips", plans.map(region))),
      h("div.roles", ROLES.map(choice)),
      h(
        "details.more",
        h("summary", "Every sample login in this region"),
        h("div.chips", here.map(other)),
      ),
    ]);
  };
  const size = (plan) => logins.filter((login) => login.plans.includes(plan)).length;
  draw(plans.toSorted((a, b) => size(b) - size(a))[0]);
  return holder;
}
