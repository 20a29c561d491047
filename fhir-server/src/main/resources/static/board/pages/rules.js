// The plan's rules in plain words.

import { h } from "../core/dom.js";
import { read } from "../core/fhir.js";
import { rewording, ruleName } from "../plan/wording.js";
import { card, heading } from "../ui/blocks.js";

export default {
  id: "rules",
  title: "Rules",
  icon: "book",
  gap: 30_000,
  shownTo: ({ plan }) => plan,
  load: ({ plan }) => read(`PlanDefinition/${plan.id}`),
  view({ plan }, definition) {
    const reword = rewording(plan);
    const rule = ({ prefix, description }) =>
      h("li", h("h3", { title: prefix }, ruleName(plan, prefix)), h("p", reword(description)));
    return [
      heading(
        `Rules of ${definition.title}`,
        `Version ${definition.version} · ${definition.description}`,
      ),
      h(
        "div.stack",
        (definition.action ?? []).map(({ title, action }) =>
          card({ title }, h("ul.rules", action.map(rule))),
        ),
      ),
    ];
  },
};
