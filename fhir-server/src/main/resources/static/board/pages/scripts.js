// What the plan gives people to say, and to hand out.

import { h } from "../core/dom.js";
import { applies, paragraphs, printButton, scriptsFor } from "../plan/scripts.js";
import * as blocks from "../ui/blocks.js";

/** @typedef {import("../plan/types.js").Context} Context */

const { card, heading, tag } = /** @type {any} */ (blocks);

export default {
  id: "scripts",
  title: "Scripts",
  icon: "radio",
  shownTo: (/** @type {Context} */ context) => context.plan && scriptsFor(context).length > 0,
  /** @param {Context} context */
  view(context) {
    const { plan, login } = context;
    const facility = plan.facilities.find(({ id }) => login.facilities.includes(id))?.name;
    /** @param {import("../plan/types.js").Parts} script */
    const entry = (script) => {
      const modes = script.all("during").map(String).map(plan.modeName).join(" or ");
      return card(
        {
          title: script.title,
          aside: [
            script.during &&
              (applies(plan, script) ? tag("Use it now", "info") : h("span.quiet", `Only during: ${modes}`)),
            script.handout && printButton(script, facility),
          ],
        },
        h(script.handout ? "div.padded.handout" : "blockquote.script", paragraphs(script, facility)),
      );
    };
    return [
      heading("Scripts", `${plan.title} · An admin changes these words in the plan's file.`),
      h("div.stack", scriptsFor(context).map(entry)),
    ];
  },
};
