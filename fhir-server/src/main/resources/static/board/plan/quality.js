// Quality reports: filing one, and reading them without names.

import { typed } from "../core/fhir.js";
import { instantOf, localDateTime, now } from "../core/time.js";
import { label } from "../core/words.js";
import { ask, button } from "../ui/actions.js";
import { card, item, items, tag } from "../ui/blocks.js";
import { fieldRow, longTextField, textField, timeField } from "../ui/fields.js";
import { command } from "./commands.js";

export function qualityReportButton(plan) {
  const run = (values) =>
    command(
      plan.path("$file-quality-report"),
      { ...values, occurred: typed("DateTime", instantOf(values.occurred)) },
      "Your report is with the reviewer.",
    );
  const open = () =>
    void ask(
      {
        title: "File a quality report",
        text: "Only you and the plan's reviewer see the names. Give no patient's details.",
        submit: "File report",
        run,
      },
      fieldRow(
        textField("submitter", "Your name", { required: true }),
        textField("title", "Title"),
      ),
      fieldRow(textField("agency", "Your institution"), textField("contact", "How to reach you")),
      fieldRow(
        timeField("occurred", "When", { required: true, value: localDateTime(now()) }),
        textField("involved", "Other party"),
      ),
      longTextField("details", "What happened", { required: true, maxlength: undefined }),
    );
  return plan.choices.qualityReview && button("File a quality report", open, { icon: "clipboard" });
}

export function blindedCard(reports) {
  const tones = { open: "warn", resolved: "good", unresolved: "bad" };
  const entry = (report, index) =>
    item({
      key: index,
      title: `Filed in ${report.filed}`,
      tags: tag(label(report.stage), tones[report.stage]),
      lines: [report.details],
    });
  return card(
    { title: "Quality reports, without names" },
    items(reports.map(entry), "None has been filed."),
  );
}
