// The plan's scripts: lines to say on the radio, and handouts for patients.

import { h } from "../core/dom.js";
import { button } from "../ui/actions.js";
import * as blocks from "../ui/blocks.js";

/** @typedef {import("./types.js").Context} Context */
/** @typedef {import("./types.js").Parts} Parts */
/** @typedef {import("./types.js").Plan} Plan */

const { card } = /** @type {any} */ (blocks);

/**
 * Those for the login's roles. Dispatch, which acts for hospitals and crews, has them all.
 * @param {Context} context
 */
export const scriptsFor = ({ plan, has }) =>
  plan.choices.all("script").filter((script) => has("dispatcher", ...script.all("for").map(String)));

/**
 * @param {Plan} plan
 * @param {Parts} script
 */
export const applies = (plan, script) =>
  !script.during ||
  plan.modes.some(({ code, stage }) => stage === "active" && script.all("during").includes(code));

/**
 * @param {Parts} script
 * @param {string} [facility] the name of the speaker's facility
 */
export const paragraphs = (script, facility = "(your facility)") =>
  String(script.text)
    .replaceAll("{facility}", () => facility)
    .split(/\n+/)
    .filter(Boolean)
    .map((text) => h("p", text));

/**
 * Prints a handout on a sheet of its own, whatever page is open.
 * @param {Parts} script
 * @param {string} [facility]
 */
export function printButton(script, facility) {
  const run = () => {
    document.querySelector(".sheet")?.remove();
    const sheet = h("article.sheet", h("h1", script.title), paragraphs(script, facility));
    document.body.append(sheet);
    addEventListener("afterprint", () => sheet.remove(), { once: true });
    print();
  };
  return button("Print", run, { icon: "print", kind: "small", about: script.title });
}

/**
 * The lines that a role is to say while a mode is in force; nothing at other times.
 * @param {Plan} plan
 * @param {string} role
 * @param {string} [facility]
 */
export const linesToSay = (plan, role, facility) =>
  plan.choices
    .all("script")
    .filter(
      (script) =>
        !script.handout &&
        script.during &&
        script.all("for").map(String).includes(role) &&
        applies(plan, script),
    )
    .map((script) => card({ title: script.title }, h("blockquote.script", paragraphs(script, facility))));
