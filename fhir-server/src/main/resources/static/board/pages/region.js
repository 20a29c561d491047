// The region board: every ED at a glance, on a desk or on a wall.

import { h } from "../core/dom.js";
import { hrefWith } from "../core/route.js";
import { MINUTE, elapsed, millis, now, relative } from "../core/time.js";
import { count, details } from "../core/words.js";
import { USUAL_FIGURES, bedCount, countAge, figuresToShow, readBeds } from "../plan/beds.js";
import { broadcastBanner, readBroadcasts } from "../plan/broadcasts.js";
import { modeBanners, thresholds } from "../plan/modes.js";
import { overdueTag, qualifiers, reasonOf } from "../plan/standing.js";
import { card, columns, heading, table } from "../ui/blocks.js";
import { icon } from "../ui/icons.js";
import { map } from "../ui/map.js";
import { ASSUMED, STATUSES, mark, shownAs, statusBadge, statusWords } from "../ui/status.js";

/** More would squeeze out the reasons. */
const MOST_FIGURES = 5;

/** With more facilities than this, rows are drawn closer so that they fit a screen. */
const ROOMY_UP_TO = 15;

/** The usual mark of a delayed offload. */
const LONG_WAIT = 30 * MINUTE;

export default {
  id: "region",
  title: "Region",
  icon: "grid",
  shownTo: ({ plan }) => plan,
  wall: ({ options }) => options.wall,
  load: ({ plan }) => Promise.all([readBeds({ plan: plan.id }), readBroadcasts(plan)]),
  view({ plan, options }, [beds, broadcasts]) {
    const { nextRollCall } = plan.situation;
    const total = (part) => plan.facilities.reduce((sum, facility) => sum + (facility[part] ?? 0), 0);
    return [
      heading(
        plan.title,
        details(
          count(plan.facilities.length, "facility", "facilities"),
          `${count(total("inbound"), "ambulance")} inbound`,
          `${total("waiting")} waiting`,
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
      broadcastBanner(broadcasts),
      columns(h("section.card", { "aria-label": "Facilities" }, facilities(plan, beds)), [
        thresholds(plan),
        card({ title: "Map" }, map(plan.facilities)),
      ]),
    ];
  },
};

/** Doubles as the legend of the map's marks. */
function summary(plan) {
  const used = [...STATUSES, ASSUMED].filter(
    (status) =>
      plan.choices.all("status").some((each) => each.effective === status) ||
      plan.facilities.some((each) => shownAs(each) === status),
  );
  const entry = (status) => {
    const many = plan.facilities.filter((facility) => shownAs(facility) === status).length;
    return h("li", { class: !many && "none" }, mark(status), h("strong", many), statusWords(status));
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
    rowKind: shownAs,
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
        cell: (facility) => [
          statusBadge(shownAs(facility)),
          !facility.assumed && h("small", elapsed(facility.since)),
        ],
      },
      { title: "Declared, and why", kind: "why", cell: (facility) => why(plan, facility) },
      ...figures.map((figure) => ({
        title: figure.short,
        kind: "number",
        cell: (facility) => bedCount(figure, counts(facility).get(figure.code)),
      })),
      { title: "Beds counted", kind: "age", cell: (facility) => countAge(shown(facility)) },
      {
        title: "Inbound",
        kind: "number load",
        cell: ({ inbound }) =>
          inbound ? h("span.inbound", icon("ambulance"), inbound) : h("span.faint", 0),
      },
      { title: "Waiting, longest", kind: "number load", cell: waiting },
    ],
  });
}

function waiting({ waiting: many, waitingSince }) {
  if (!many) return h("span.faint", 0);
  const long = now() - millis(waitingSince) >= LONG_WAIT;
  return h(
    "span.waiting",
    { class: long && "bad" },
    h("strong", many),
    h("span", long && icon("clock"), h("span.unseen", "the longest for "), elapsed(waitingSince)),
  );
}

function why(plan, facility) {
  if (facility.assumed) return ["No status given yet", h("small", qualifiers(plan, facility))];
  const { display } = facility.declared;
  const reason = reasonOf(facility) || "";
  const rest = reason.startsWith(display)
    ? reason.slice(display.length).replace(/\.$/, "")
    : reason && ` · ${reason}`;
  return [h("span.declared", display), rest, h("small", qualifiers(plan, facility))];
}
