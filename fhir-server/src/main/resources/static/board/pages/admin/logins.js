// Clients and users: adding one, giving it a new secret, revoking it.

import { h } from "../../core/dom.js";
import { operate, query } from "../../core/fhir.js";
import { choose } from "../../core/route.js";
import { BUILT_IN_ROLES, count, details, label, list } from "../../core/words.js";
import { register } from "../../plan/facilities.js";
import { facilityPicker } from "../../plan/picker.js";
import { ask, askButton, button, form } from "../../ui/actions.js";
import { card, table, tag } from "../../ui/blocks.js";
import { anyOf, longTextField, moreFields, oneOf, textField } from "../../ui/fields.js";
import { showSecret } from "../../ui/secret.js";
import { displayButton, showInvitations } from "./links.js";

/** A state has thousands; the search finds the rest. */
const MOST_SHOWN = 100;

const words = (text = "") => text.split(/[\s,]+/).filter(Boolean);

function reveal(id, { secret }) {
  if (!secret) return `${id} is ready.`;
  return void showSecret(
    `The secret of ${id}`,
    "It is shown only now. Pass it on by a safe route.",
    secret,
  );
}

const roleName = (role) => (role === "ems" ? "EMS" : label(role));

/** The fields that say what a login may do. */
async function grantFields(plans) {
  const [sites, ...choices] = await Promise.all([
    register(),
    ...plans.map(({ id }) => query(`PlanDefinition/${id}/$choices`)),
  ]);
  const approvers = new Map(
    choices.flatMap((each) => each.all("role")).map(({ code, display }) => [code, display]),
  );
  return [
    anyOf(
      "role",
      "Roles",
      BUILT_IN_ROLES.map((role) => [role, roleName(role)]),
    ),
    approvers.size > 0 && moreFields("Approver roles", anyOf("role", "Named by a plan", [...approvers])),
    plans.length > 0 &&
      anyOf(
        "plan",
        "In the plans",
        plans.map(({ id, title }) => [id, title]),
      ),
    facilityPicker("facility", "For the facilities", sites),
  ];
}

function addButton(plans) {
  const run = async ({ scopes, ...values }) =>
    reveal(values.id, await operate("$add-login", { ...values, scope: words(scopes) }));
  const open = async () =>
    void ask(
      { title: "Add a login", submit: "Add a login", run },
      textField("id", "Login", { required: true }),
      oneOf(
        "kind",
        "For",
        [
          ["user", "A person"],
          ["client", "A program"],
        ],
        { value: "user" },
      ),
      await grantFields(plans),
      moreFields(
        "Scopes and keys",
        textField("scopes", "Scopes", { hint: "Leave it blank for all that the roles allow." }),
        textField("jwks-url", "Address of its public keys"),
        textField("subject", "Subject at the outside issuer"),
      ),
    );
  return button("Add a login", open, { icon: "plus" });
}

const invite = async (values) =>
  showInvitations((await operate("$invite", values)).all("invitation"));

function inviteButtons(plans) {
  const people = async () =>
    void ask(
      {
        title: "Invite people",
        submit: "Make the links",
        run: ({ ids, ...grant }) => invite({ id: words(ids), ...grant }),
      },
      longTextField("ids", "Logins", {
        required: true,
        maxlength: undefined,
        hint: "One on each line. E-mail addresses will do. All get the same roles.",
      }),
      await grantFields(plans),
    );
  const hospitals = async () =>
    void ask(
      {
        title: "Invite hospitals",
        text: "Each gets a login of its own, named after it.",
        submit: "Make the links",
        run: invite,
      },
      facilityPicker("hospital", "Hospitals", await register()),
    );
  return [
    button("Invite hospitals", hospitals, { icon: "hospital" }),
    button("Invite people", people, { kind: "primary", icon: "user" }),
  ];
}

function controls({ id, kind, revoked, proof, invited }) {
  const look = { kind: "small", about: id };
  const rotate = async () => reveal(id, await operate("$rotate-login", { id }));
  const reset = async () =>
    showInvitations((await operate("$reset-password", { id })).all("invitation"));
  const revoke = () => operate("$revoke-login", { id }).then(() => `${id} is revoked.`);
  return (
    !revoked && [
      proof === "secret" &&
        (kind === "user"
          ? askButton(invited ? "New link" : "Reset password", {
              text: `The password, sessions and earlier link of ${id} stop working at once. You get a link with which they choose a new password.`,
              look,
              run: reset,
            })
          : askButton("New secret", {
              text: `The present secret, tokens and sessions of ${id} stop working at once.`,
              look,
              run: rotate,
            })),
      askButton("Revoke", {
        text: `${id} loses all access at once.`,
        kind: "danger",
        look,
        run: revoke,
      }),
    ]
  );
}

const PROOFS = { keys: "signs with keys", "keys-url": "signs with keys", outside: "outside issuer" };

const kindOf = ({ kind, proof }) =>
  proof === "link" ? "Wall screen" : details(kind === "user" ? "Person" : "Program", PROOFS[proof]);

export default {
  id: "logins",
  title: "Logins",
  async load() {
    const [answer, sites] = await Promise.all([query("$logins"), register()]);
    return { answer, names: new Map(sites.map(({ id, name }) => [id, name])) };
  },
  view(context, { answer, names }) {
    const { plans } = context;
    const { find = "" } = context.options;
    const facilities = (login) => login.all("facility").map((id) => names.get(id) ?? id);
    const regions = (login) =>
      login.all("plan").map((id) => plans.find((plan) => plan.id === id)?.title ?? id);
    const roles = (login) => login.all("role").map(roleName);
    const text = (login) =>
      [login.id, kindOf(login), roles(login), facilities(login), regions(login)].join(" ").toLowerCase();
    const found = answer.all("login").filter((login) => text(login).includes(find.toLowerCase()));
    const search = form(
      { submit: "Find", kind: "", keep: true, run: (values) => choose({ find: values.find }) },
      textField("find", "Search", {
        type: "search",
        placeholder: "Login, role or facility",
        value: find,
      }),
    );
    return [
      h("div.toolbar", search, h("div.actions", displayButton(context), addButton(plans), inviteButtons(plans))),
      card(
        { title: "Clients and users", tally: found.length },
        table({
          rows: found.slice(0, MOST_SHOWN),
          key: (login) => login.id,
          kind: "dense",
          ifNone: "No login matches.",
          columns: [
            {
              title: "Login",
              cell: (login) => [
                login.id,
                " ",
                login.revoked ? tag("Revoked", "bad") : login.invited && tag("Invited", "info"),
              ],
            },
            { title: "Kind", cell: kindOf },
            {
              title: "Roles",
              cell: (login) => (login.proof === "link" ? "Reads only" : list(roles(login))),
            },
            {
              title: "Bound to",
              cell: (login) =>
                details(
                  facilities(login),
                  regions(login).length > 2 ? count(regions(login).length, "plan") : regions(login),
                ),
            },
            { title: "", kind: "act", cell: controls },
          ],
        }),
        found.length > MOST_SHOWN &&
          h("p.footnote", `The first ${MOST_SHOWN} are shown. Search to find the others.`),
      ),
    ];
  },
};
