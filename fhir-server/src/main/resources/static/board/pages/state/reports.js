// A plan's record over a period: the diversion timeline, and the compliance report.

import { h } from "../../core/dom.js";
import { address, query, read } from "../../core/fhir.js";
import { choose, hrefWith } from "../../core/route.js";
import { DAY, MINUTE, localDate, millis, now, when } from "../../core/time.js";
import { label, number } from "../../core/words.js";
import { blindedCard } from "../../plan/quality.js";
import { form } from "../../ui/actions.js";
import { card, download, empty, heading, padded, stat, table, tabs } from "../../ui/blocks.js";
import { swatch, timelineChart } from "../../ui/charts.js";
import { textField } from "../../ui/fields.js";
import { STATUSES } from "../../ui/status.js";

const PRESETS = [
  ["Since yesterday", 1],
  ["7 days", 6],
  ["30 days", 29],
];

const HEADLINES = [
  "diversion-hours",
  "diversion-episodes",
  "activations",
  "assignments",
  "offload-p90-minutes",
];

/** These are broken down by mode, and every other metric by facility. */
const BY_MODE = ["activations", "activation-hours"];

const SHORTEST_TIMELINE = 3 * MINUTE;

const daysAgo = (days) =>
  new Date(Date.parse(localDate(now())) - days * DAY).toISOString().slice(0, 10);

const periodOf = ({ start = daysAgo(1), end = daysAgo(0) }) => ({ start, end });

export default {
  id: "reports",
  title: "Reports",
  icon: "clipboard",
  gap: 5_000,
  shownTo: ({ plan, has, may }) => plan && (has("health-department") || may("dispatcher")),
  load({ plan, options, may }) {
    const period = periodOf(options);
    const blinded =
      plan.choices.qualityReview &&
      may("health-department", "dispatcher") &&
      query(plan.path("$blinded-reports"));
    return Promise.all([
      read(plan.path("$report"), period),
      query(plan.path("$timeline"), period),
      blinded,
    ]);
  },
  view({ plan, options }, [report, timeline, blinded]) {
    const period = periodOf(options);
    const metrics = report.group ?? [];
    const csv = (text, by) =>
      download(text, address(plan.path("$report"), { ...period, by, _format: "csv" }));
    const date = (name, title) =>
      textField(name, title, { type: "date", required: true, value: period[name] });
    const preset = ([name, days]) => [
      name,
      hrefWith({ start: daysAgo(days), end: undefined }),
      period.start === daysAgo(days) && period.end === daysAgo(0),
    ];
    const headline = (id) =>
      metrics
        .filter((metric) => metric.id === id)
        .map((metric) => stat(nameOf(metric), score(metric)));
    const byMode = metrics.filter(({ id }) => BY_MODE.includes(id));
    return [
      heading(
        "Reports",
        plan.title,
        download("The report as FHIR", address(plan.path("$report"), period)),
      ),
      h(
        "div.toolbar",
        tabs("Period", PRESETS.map(preset)),
        form(
          {
            key: `${period.start} ${period.end}`,
            submit: "Show",
            kind: "",
            keep: true,
            run: choose,
          },
          date("start", "From"),
          date("end", "To"),
        ),
      ),
      h("dl.stats", HEADLINES.map(headline)),
      timelineCard(timeline),
      card(
        { title: "By facility", aside: csv("CSV", "facility") },
        breakdown(
          metrics.filter((metric) => !byMode.includes(metric)),
          "Facility",
          plan.facilityName,
        ),
      ),
      plan.choices.mode &&
        card(
          { title: "By mode", aside: csv("CSV", "mode") },
          breakdown(byMode, "Mode", plan.modeName),
        ),
      blinded && blindedCard(blinded.all("report")),
    ];
  },
};

const UNITS = { minutes: " (min)", percent: " (%)" };

const nameOf = (metric) =>
  metric.code.coding[0].display + (UNITS[metric.id.split("-").at(-1)] ?? "");

const score = (holder) =>
  holder?.measureScore?.value === undefined ? "–" : number(holder.measureScore.value);

/** Metrics that are zero throughout are named below the table, which keeps it narrow enough to read. */
function breakdown(metrics, title, nameFor) {
  const strata = (metric) => metric.stratifier?.[0].stratum ?? [];
  const shown = metrics.filter((metric) => metric.measureScore?.value);
  const none = metrics.filter((metric) => !shown.includes(metric));
  const column = (metric) => ({
    title: nameOf(metric),
    kind: "number",
    cell: (id) => score(strata(metric).find((stratum) => stratum.value.text === id)),
  });
  return [
    table({
      rows: [...new Set(shown.flatMap(strata).map((stratum) => stratum.value.text))],
      key: (id) => id,
      kind: "dense",
      ifNone: "Nothing to report in this period.",
      columns: [{ title, cell: nameFor }, ...shown.map(column)],
    }),
    shown.length > 0 &&
      none.length > 0 &&
      h("p.footnote", `None in this period: ${none.map(nameOf).join("; ")}.`),
  ];
}

function timelineCard(timeline) {
  const end = Math.min(millis(timeline.period.end), millis(timeline.now));
  // A quiet stretch at the start is left off, so that the bars get the width.
  const first = Math.min(
    end - SHORTEST_TIMELINE,
    ...[...timeline.all("activation"), ...timeline.all("episode")].map(({ period }) =>
      millis(period.start),
    ),
  );
  const start = Math.max(millis(timeline.period.start), first - (end - first) / 20);
  const bar = (kind, words, { period }) => ({
    kind,
    from: millis(period.start),
    to: period.end ? millis(period.end) : end,
    text: `${words}, ${when(period.start)} to ${period.end ? when(period.end) : "now"}`,
  });
  const lanes = (entries, barOf) =>
    [...new Set(entries.map(({ name }) => name))]
      .sort()
      .map((name) => ({ name, bars: entries.filter((entry) => entry.name === name).map(barOf) }));
  const rows = [
    ...lanes(timeline.all("activation"), (each) => bar("mode", "In force", each)),
    ...lanes(timeline.all("episode"), (each) => bar(each.status, label(each.status), each)),
  ];
  const legend = h(
    "ul.legend",
    [...STATUSES.slice(1), "mode"].map((kind) => h("li", swatch(kind), label(kind))),
  );
  return card(
    { title: "Diversion timeline", aside: legend },
    rows.length && end > start
      ? padded(timelineChart({ rows, start, end }))
      : empty("Every ED was open throughout."),
  );
}
