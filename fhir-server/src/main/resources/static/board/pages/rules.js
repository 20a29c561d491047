// The plan's rules in plain words.

import { h } from "../core/dom.js";
import { read } from "../core/fhir.js";
import { card, heading } from "../ui/blocks.js";

export default {
  id: "rules",
  title: "Rules",
  icon: "book",
  gap: 30_000,
  shownTo: ({ plan }) => plan,
  load: ({ plan }) => read(`PlanDefinition/${plan.id}`),
  view(_, definition) {
    const rule = ({ prefix, description }) => h("li", h("code", prefix), h("p", description));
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
