// Invitations and wall screens' links, which the server gives only once.

import { h } from "../../core/dom.js";
import { operate } from "../../core/fhir.js";
import { day } from "../../core/time.js";
import { count } from "../../core/words.js";
import { askButton, button, show } from "../../ui/actions.js";
import * as blocks from "../../ui/blocks.js";
import { selectField, textField } from "../../ui/fields.js";
import { saveFile } from "../../ui/files.js";
import { showSecret } from "../../ui/secret.js";

/** @typedef {import("../../plan/types.js").Parts} Parts */

const { table } = /** @type {any} */ (blocks);

/**
 * A spreadsheet must not take a facility's name for a formula.
 * @param {string} text
 */
const csvCell = (text) => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

/** @param {Parts} invitation */
const facilitiesOf = (invitation) =>
  invitation
    .all("facility")
    .map(({ display }) => display)
    .join(", ");

/** @param {Parts[]} invitations */
export function showInvitations(invitations) {
  const [first] = invitations;
  const terms = `works once, until ${day(first.expires)}, and is shown only now. Pass it on by a safe route.`;
  if (invitations.length === 1) {
    showSecret(`The link for ${first.id}`, `It lets them choose a password. It ${terms}`, first.link);
    return;
  }
  const lines = [
    ["login", "facility", "link", "expires"],
    ...invitations.map((each) => [each.id, facilitiesOf(each), each.link, each.expires]),
  ];
  const csv = `\ufeff${lines.map((line) => line.map(csvCell).join(",")).join("\r\n")}\r\n`;
  /** @type {{ title: string, kind?: string, cell: (each: Parts) => unknown }[]} */
  const wanted = [
    { title: "Login", cell: (each) => [each.id, h("small", facilitiesOf(each))] },
    {
      title: "Link",
      kind: "long",
      cell: ({ id, link }) =>
        h("input.link", {
          readonly: true,
          value: link,
          "aria-label": `Link for ${id}`,
          onfocus: (/** @type {FocusEvent} */ { currentTarget }) =>
            /** @type {HTMLInputElement} */ (currentTarget).select(),
        }),
    },
  ];
  const dialog = show(
    count(invitations.length, "invitation"),
    h("p.quiet", `Each link lets one person choose a password. It ${terms}`),
    h(
      "div.card.invitations",
      table({ rows: invitations, key: (/** @type {Parts} */ { id }) => id, kind: "dense", columns: wanted }),
    ),
    h(
      "div.actions",
      button("Save as CSV", () => saveFile("invitations.csv", csv, "text/csv"), { icon: "download" }),
      button("Done", () => dialog.close(), { kind: "primary" }),
    ),
  );
}

/** @param {import("../../plan/types.js").Context} context */
export function displayButton({ plan, plans }) {
  /** @param {import("../../plan/types.js").Values} values */
  const run = async (values) => {
    /** @type {Parts} */
    const { id, link } = await operate("$add-display", values);
    showSecret(
      `The link for ${id}`,
      "Open it on the screen, or make it the screen's home page. It is shown only now.",
      link,
    );
  };
  return (
    plan &&
    askButton(
      "Add a wall screen",
      {
        text: "Its link shows the region's board, changes nothing, and stays signed in until you revoke it.",
        submit: "Make the link",
        look: { icon: "screen" },
        run,
      },
      textField("name", "Name", { required: true, placeholder: "Dispatch room wall" }),
      selectField(
        "plan",
        "Region",
        plans.map(({ id, title }) => [id, title]),
        { value: plan.id },
      ),
    )
  );
}
