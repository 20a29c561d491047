// The region board: every ED at a glance, on a desk or on a wall.

import { h } from "../core/dom.js";
import { hrefWith } from "../core/route.js";
import { ago, elapsed, millis, relative } from "../core/time.js";
import { count, details, label } from "../core/words.js";
import { USUAL_FIGURES, figuresToShow, readBeds, sumWords } from "../plan/beds.js";
import { modeBanners, thresholds } from "../plan/modes.js";
import { assumedTag, overdueTag, qualifiers, reasonOf } from "../plan/standing.js";
import { card, columns, heading, table, tag } from "../ui/blocks.js";
import { icon } from "../ui/icons.js";
import { map } from "../ui/map.js";
import { STATUSES, mark, statusBadge } from "../ui/status.js";

/** More would squeeze out the reasons. */
const MOST_FIGURES = 5;

/** With more facilities than this, rows are drawn closer so that they fit a screen. */
const ROOMY_UP_TO = 15;

export default {
  id: "region",
  title: "Region",
  icon: "grid",
  shownTo: ({ plan }) => plan,
  wall: ({ options }) => options.wall,
  load: ({ plan }) => readBeds({ plan: plan.id }),
  view({ plan, options }, beds) {
    const { nextRollCall } = plan.situation;
    const inbound = plan.facilities.reduce((sum, facility) => sum + facility.inbound, 0);
    return [
      heading(
        plan.title,
        details(
          count(plan.facilities.length, "facility", "facilities"),
          `${count(inbound, "ambulance")} inbound`,
          nextRollCall && `Roll call ${relative(nextRollCall)}`,
        ),
        summary(plan),
        h(
          "a.button",
          { href: hrefWith({ wall: options.wall ? undefined : "on" }) },
          icon("screen"),
          options.wall ? "Leave wall screen" : "Wall screen",
        ),
      ),
      modeBanners(plan),
      columns(h("section.card", { "aria-label": "Facilities" }, facilities(plan, beds)), [
        thresholds(plan),
        card({ title: "Map" }, map(plan.facilities)),
      ]),
    ];
  },
};

/** Doubles as the legend of the map's marks. */
function summary(plan) {
  const used = STATUSES.filter(
    (status) =>
      plan.choices.all("status").some((each) => each.effective === status) ||
      plan.facilities.some((each) => each.effective === status),
  );
  const entry = (status) => {
    const many = plan.facilities.filter((facility) => facility.effective === status).length;
    return h("li", { class: !many && "none" }, mark(status), h("strong", many), label(status));
  };
  return h("ul.summary", { "aria-label": "Facilities by status" }, used.map(entry));
}

function facilities(plan, beds) {
  const counts = (facility) => beds.get(facility.id)?.counts ?? new Map();
  const reported = figuresToShow(
    plan.facilities.flatMap((facility) =>
      [...counts(facility).values()].map((each) => each.figure),
    ),
    MOST_FIGURES,
  );
  const figures = reported.length ? reported : USUAL_FIGURES.slice(0, 2);
  const shown = (facility) => figures.map(({ code }) => counts(facility).get(code)).filter(Boolean);
  const severity = (facility) => STATUSES.indexOf(facility.effective);
  return table({
    kind: plan.facilities.length > ROOMY_UP_TO ? "board dense" : "board",
    rows: [...plan.facilities].sort((a, b) => severity(b) - severity(a)),
    key: (facility) => facility.id,
    rowKind: (facility) => (facility.assumed ? "assumed" : facility.effective),
    ifNone: "This plan has no facility with a status.",
    columns: [
      {
        title: "Facility",
        kind: "name",
        cell: (facility) => [h("span", facility.name), overdueTag(facility)],
      },
      {
        title: "Status",
        kind: "state",
        cell: (facility) =>
          facility.assumed
            ? assumedTag(facility)
            : [statusBadge(facility.effective), h("small", elapsed(facility.since))],
      },
      { title: "Declared, and why", kind: "why", cell: (facility) => why(plan, facility) },
      ...figures.map((figure) => ({
        title: figure.short,
        kind: "number",
        cell: (facility) => bedCount(figure, counts(facility).get(figure.code)),
      })),
      { title: "Beds counted", kind: "age", cell: (facility) => age(shown(facility)) },
      {
        title: "Inbound",
        kind: "number",
        cell: ({ inbound }) =>
          inbound ? h("span.inbound", icon("ambulance"), inbound) : h("span.faint", 0),
      },
      {
        title: "Waiting",
        kind: "number",
        cell: (facility) =>
          facility.waiting
            ? [h("span.count", facility.waiting), h("small", elapsed(facility.waitingSince))]
            : h("span.faint", 0),
      },
    ],
  });
}

function why(plan, facility) {
  const { display } = facility.declared;
  const reason = reasonOf(facility) || "";
  const rest = reason.startsWith(display)
    ? reason.slice(display.length).replace(/\.$/, "")
    : reason && ` · ${reason}`;
  return [h("span.declared", display), rest, h("small", qualifiers(plan, facility))];
}

function bedCount(figure, latest) {
  if (!latest)
    return h(
      "span.faint",
      h("span", { "aria-hidden": "true" }, "–"),
      h("span.unseen", "not reported"),
    );
  const full = latest.value === 0 && !latest.silentUnits && figure.code.endsWith("-available");
  return h(
    "span.count",
    {
      class: latest.stale ? "stale" : full && "full",
      title: `${figure.name}, counted ${ago(latest.time)}${sumWords(latest)}`,
    },
    latest.summed && h("span", { "aria-hidden": "true" }, latest.silentUnits ? "≥" : "Σ"),
    latest.value,
    latest.summed && h("span.unseen", sumWords(latest)),
    latest.stale && h("span.unseen", " (stale)"),
  );
}

/** The age of the oldest count in the row, so that no figure looks fresher than it is. */
function age(counts) {
  if (!counts.length) return h("span.faint", "Never");
  const oldest = Math.min(...counts.map((each) => millis(each.time)));
  return counts.some((each) => each.stale) ? tag(`Stale, ${elapsed(oldest)}`, "warn") : ago(oldest);
}
