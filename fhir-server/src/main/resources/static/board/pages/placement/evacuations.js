// Planning and confirming an evacuation, and finding a patient by their tag.

import { h } from "../../core/dom.js";
import { address, extensions, query } from "../../core/fhir.js";
import { send } from "../../core/http.js";
import { ago } from "../../core/time.js";
import { details, label } from "../../core/words.js";
import { ask, askButton, button, show } from "../../ui/actions.js";
import { card, item, items, table, tag } from "../../ui/blocks.js";
import { fileField, numberField, selectField, textField } from "../../ui/fields.js";
import { toast } from "../../ui/toasts.js";
import { nameIn } from "../transport/choices.js";
import { BEDS, step } from "./cases.js";

const REQUIRED = /** @type {any} */ ({ required: true });

/**
 * @param {any} plan
 * @param {string[][]} origins
 */
function planButton(plan, origins) {
  /** @param {{from: string, minutes: number, file: File}} values */
  const run = async ({ from, minutes, file }) => {
    const url = address(plan.path("$plan-evacuation"), { from, "within-minutes": minutes });
    const response = await send(
      "POST",
      url,
      /** @type {any} */ ({ body: file, headers: { "Content-Type": "application/octet-stream" } }),
    );
    for (const [, warning] of (response.headers.get("Warning") ?? "").matchAll(/"([^"]*)"/g))
      toast(warning, "warn");
    return "The proposal is ready to review. No hospital has been asked yet.";
  };
  const hint =
    "CSV or xlsx, with the columns tag and bed, and any of age, need, care-level, priority, prefers and note.";
  return askButton(
    "Plan an evacuation",
    { submit: "Propose", look: { kind: "small", icon: "upload" }, run },
    selectField("from", "From", origins, REQUIRED),
    fileField("file", "List of patients", /** @type {any} */ ({ hint })),
    numberField("minutes", "Pickup within (min)", { ...REQUIRED, value: 240 }),
  );
}

/**
 * Shows the spread, and lets the coordinator move patients between its hospitals and the plan's.
 * @param {any} context
 * @param {any} task
 */
function review({ plan, may }, task) {
  /** @type {any[]} */
  const lines = extensions(task, "evacuee");
  const open = task.status === "draft" && may("coordinator");
  /** @param {any} line */
  const proposed = (line) => line.hospital?.reference.split("/")[1];
  const hospitals = new Map([
    ...lines.filter(proposed).map((line) => [proposed(line), line.hospital.display]),
    ...plan.facilities.map((/** @type {any} */ { id, name }) => [id, name]),
  ]);
  hospitals.delete(task.for.reference.split("/")[1]);
  /** @param {any} line */
  const chooser = (line) =>
    h(
      "select",
      { name: `line-${lines.indexOf(line)}`, "aria-label": `Hospital for ${line.tag}` },
      !line.hospital && h("option", { value: "" }, "None"),
      [...hospitals].map(([value, name]) => h("option", { value, selected: value === proposed(line) }, name)),
    );
  /** @type {{title: string, cell: (line: any) => unknown}[]} */
  const columns = [
    {
      title: "Tag",
      cell: (line) => [
        line.tag,
        h("small", details(nameIn(BEDS, line.bed) ?? line.bed, line.all("need").map(plan.needName))),
      ],
    },
    {
      title: "Hospital",
      cell: (line) => [open ? chooser(line) : (line.hospital?.display ?? "None"), h("small", line.reason)],
    },
    { title: "Vehicle", cell: (line) => line.unit ?? "None yet" },
  ];
  const spread = table(
    /** @type {any} */ ({ rows: lines, key: (/** @type {any} */ line) => line.tag, columns }),
  );
  const title = `Evacuation of ${task.for.display}`;
  /** @param {Record<string, string>} chosen */
  const run = (chosen) => {
    const place = lines.flatMap((line, index) =>
      chosen[`line-${index}`] === proposed(line) ? [] : `${line.tag}=${chosen[`line-${index}`]}`,
    );
    return step(task, "confirm-evacuation", { place }, "The offers are sent.");
  };
  const dialog = open
    ? ask({ title, text: task.description, submit: "Confirm and send offers", kind: "primary", run }, spread)
    : show(title, spread);
  dialog.classList.add("wide");
}

/**
 * @param {any} context
 * @param {any[]} evacuations
 * @param {string[][]} origins
 */
export function evacuationsCard(context, evacuations, origins) {
  /** @param {any} task */
  const entry = (task) => {
    const about = task.for.display;
    const draft = task.status === "draft";
    const text = "The requests of all its patients who have not left are cancelled.";
    return item({
      key: task.id,
      title: about,
      tags: tag(draft ? "To confirm" : "Under way", draft ? "warn" : "info", undefined),
      lines: /** @type {any} */ ([details(task.description, `Proposed ${ago(task.authoredOn)}`)]),
      actions: [
        button(
          "Review",
          () => review(context, task),
          /** @type {any} */ ({ kind: draft && "primary", about }),
        ),
        context.may("coordinator") &&
          askButton("Call off", {
            text,
            kind: "danger",
            look: { about },
            run: () => step(task, "call-off", {}, "The evacuation is called off."),
          }),
      ],
    });
  };
  return card(
    /** @type {any} */ ({
      title: "Evacuations",
      tally: evacuations.length,
      kind: "runs",
      aside: origins.length > 0 && planButton(context.plan, origins),
    }),
    items(evacuations.map(entry), "No evacuation is open."),
  );
}

/** @param {any} plan */
export function findButton(plan) {
  /** @param {{tag: string}} values */
  const run = async (values) => {
    /** @type {any} */
    const found = await query(plan.path("$locate"), values);
    show(
      `Tag ${found.tag}`,
      h(
        "p.destination",
        h(
          "strong",
          found.onTheRoad
            ? `On the road, in ${found.unit?.display ?? "a unit that broke down"}`
            : `At ${found.at.display}`,
        ),
        h(
          "span",
          details(
            found.boundFor && `Bound for ${found.boundFor.display}`,
            `${label(found.stage)}, ${ago(found.asOf)}`,
          ),
        ),
      ),
      found.home && h("p", `Evacuated from ${found.home.display}, and not back yet.`),
    );
  };
  return askButton("Find a patient", { submit: "Find", look: {}, run }, textField("tag", "Tag", REQUIRED));
}
