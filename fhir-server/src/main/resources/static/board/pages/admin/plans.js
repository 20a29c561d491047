// The running plans, loading a new version, and the demo's frozen clock.

import { h } from "../../core/dom.js";
import { address, parameters, query, searchAll, typed } from "../../core/fhir.js";
import { json, send } from "../../core/http.js";
import { href } from "../../core/route.js";
import { HOUR, instantOf, isFrozen, localDateTime, now, when } from "../../core/time.js";
import { button, form } from "../../ui/actions.js";
import { card, columns, padded, table } from "../../ui/blocks.js";
import { fileField, timeField } from "../../ui/fields.js";
import { saveFile } from "../../ui/files.js";

async function saveSource(id) {
  const { source } = await query(`PlanDefinition/${id}/$source`);
  saveFile(`${id}.yaml`, source, "application/yaml");
}

async function load({ file }) {
  const response = await send("POST", address("PlanDefinition/$load"), {
    body: file,
    headers: { "Content-Type": "application/yaml" },
  });
  const { title, version } = await response.json();
  return `${title} is running as version ${version}.`;
}

async function advance({ to }) {
  await json(
    "POST",
    address("$advance-clock"),
    parameters({ to: typed("Instant", instantOf(to)) }),
  );
  return "The clock has moved.";
}

export default {
  id: "plans",
  title: "Plans",
  load: () =>
    searchAll("PlanDefinition", { _elements: "title,version,date,description", _sort: "title" }),
  view: (_, plans) =>
    columns(
      card(
        { title: "Running plans", tally: plans.length },
        table({
          rows: plans,
          key: (plan) => plan.id,
          ifNone: "No plan is loaded.",
          columns: [
            {
              title: "Plan",
              kind: "long",
              cell: (plan) => [
                h("a", { href: href(plan.id, "rules") }, plan.title),
                h("small", plan.description),
              ],
            },
            { title: "Version", kind: "number", cell: (plan) => plan.version },
            { title: "Loaded", cell: (plan) => when(plan.date) },
            {
              title: "",
              kind: "act",
              cell: (plan) =>
                button("YAML", () => saveSource(plan.id), {
                  kind: "small",
                  icon: "download",
                  about: plan.title,
                }),
            },
          ],
        }),
      ),
      [
        card(
          { title: "Load a plan" },
          padded(
            form(
              { submit: "Load plan", run: load },
              fileField("file", "Plan file", {
                accept: ".yaml,.yml",
                hint: "It runs at once. A running plan keeps its statuses, modes and duties.",
              }),
            ),
          ),
        ),
        isFrozen() &&
          card(
            { title: "Frozen clock" },
            padded(
              form(
                { submit: "Advance the clock", run: advance },
                timeField("to", "Move it to", {
                  required: true,
                  value: localDateTime(now() + HOUR),
                }),
              ),
            ),
          ),
      ],
    ),
};
