// Clients and users: adding one, giving it a new secret, revoking it.

import { h } from "../../core/dom.js";
import { operate, query } from "../../core/fhir.js";
import { choose } from "../../core/route.js";
import { BUILT_IN_ROLES, count, details, label, list } from "../../core/words.js";
import { askButton, form } from "../../ui/actions.js";
import { card, table, tag } from "../../ui/blocks.js";
import { anyOf, moreFields, oneOf, textField } from "../../ui/fields.js";
import { showSecret } from "../../ui/secret.js";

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

function addButton(plans) {
  const run = async ({ id, kind, roles, approver, plan, facilities, scopes, ...proof }) => {
    const values = {
      id,
      kind,
      role: [...roles, ...words(approver)],
      facility: words(facilities),
      plan,
      scope: words(scopes),
      ...proof,
    };
    return reveal(id, await operate("$add-login", values));
  };
  return askButton(
    "Add a login",
    { look: { kind: "primary", icon: "plus" }, run },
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
    anyOf(
      "roles",
      "Roles",
      BUILT_IN_ROLES.map((role) => [role, role === "ems" ? "EMS" : label(role)]),
    ),
    plans.length > 0 &&
      anyOf(
        "plan",
        "In the plans",
        plans.map(({ id, title }) => [id, title]),
      ),
    textField("facilities", "For the facilities", { hint: "Their ids, separated by commas." }),
    moreFields(
      "Approver roles, scopes and keys",
      textField("approver", "Roles that a plan names", { placeholder: "medical-director" }),
      textField("scopes", "Scopes", { hint: "Leave it blank for all that the roles allow." }),
      textField("jwks-url", "Address of its public keys"),
      textField("subject", "Subject at the outside issuer"),
    ),
  );
}

function controls({ id, revoked, proof }) {
  const look = { kind: "small", about: id };
  const rotate = async () => reveal(id, await operate("$rotate-login", { id }));
  const revoke = () => operate("$revoke-login", { id }).then(() => `${id} is revoked.`);
  return (
    !revoked && [
      proof === "secret" &&
        askButton("New secret", {
          text: `The present secret, tokens and sessions of ${id} stop working at once.`,
          look,
          run: rotate,
        }),
      askButton("Revoke", {
        text: `${id} loses all access at once.`,
        kind: "danger",
        look,
        run: revoke,
      }),
    ]
  );
}

export default {
  id: "logins",
  title: "Logins",
  load: () => query("$logins"),
  view({ plans, options: { find = "" } }, answer) {
    const text = (login) =>
      ["id", "role", "facility", "plan"].flatMap(login.all).join(" ").toLowerCase();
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
      h("div.toolbar", search, addButton(plans)),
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
              cell: (login) => [login.id, " ", login.revoked && tag("Revoked", "bad")],
            },
            { title: "Kind", cell: (login) => details(label(login.kind), login.proof) },
            { title: "Roles", cell: (login) => list(login.all("role")) },
            {
              title: "Bound to",
              cell: (login) =>
                details(
                  login.all("facility"),
                  login.all("plan").length > 2
                    ? count(login.all("plan").length, "plan")
                    : login.all("plan"),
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
