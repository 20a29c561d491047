// One facility: how to reach it, what it treats, its counts, and their history.

import { h } from "../../core/dom.js";
import { address, extensions, query, read } from "../../core/fhir.js";
import { href, hrefWith } from "../../core/route.js";
import { ago, elapsed, millis, when } from "../../core/time.js";
import { details, label } from "../../core/words.js";
import { bedCount, figuresToShow } from "../../plan/beds.js";
import { describeDeclaration, readDeclarations } from "../../plan/declarations.js";
import { placeName, whereIs } from "../../plan/facilities.js";
import * as blocks from "../../ui/blocks.js";
import { trendChart } from "../../ui/charts.js";
import { shownAs, statusBadge } from "../../ui/status.js";
import { seriesRequest, spanTabs } from "./spans.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/types.js").Resource} Resource */
/** @typedef {ReturnType<typeof describeDeclaration>} Declaration */

const { card, columns, download, empty, facts, heading, padded, table, tag } = /** @type {any} */ (blocks);

const CHARTED = 6;

const DECLARATIONS_SHOWN = 20;

/** The numbers that people know a facility by, and what the address of each one's system ends with. */
const NUMBERS = { CCN: /CMSCertificationNumber$/, NPI: /us-npi$/, NHSN: /nhsn.OrgID$/ };

/** @param {Context} context */
export async function readFacility({ options }) {
  const facility = options.facility;
  /** @type {Parts} */
  const capacity = await query("Location/$capacity", { facility });
  /** @type {Parts} */
  const row = capacity.facility;
  /** @type {any[]} */
  const figures = figuresToShow(
    row.all("count").map((each) => each.figure),
    Number.POSITIVE_INFINITY,
  );
  const asked = { facility, ...seriesRequest(options, capacity.at, figures.slice(0, CHARTED)) };
  const [site, series, declarations] = await Promise.all([
    read(row.location.reference),
    figures.length > 0 && query("Location/$capacity-series", asked),
    row.status && readDeclarations([facility], { _count: DECLARATIONS_SHOWN }),
  ]);
  return { site, row, figures, asked, series, declarations };
}

/**
 * @param {Context} context
 * @param {Awaited<ReturnType<typeof readFacility>>} data
 */
export function facilityView({ plans, options }, { site, row, figures, asked, series, declarations }) {
  const region = plans.find(({ id }) => id === row.plan);
  return [
    heading(
      site.name,
      details(
        whereIs({ city: row.city, county: row.county, state: row.state }),
        site.status === "inactive" && "No longer in operation",
      ),
      phoneLink(site, "a.button"),
      h("a.button", { href: hrefWith({ facility: undefined, span: undefined }) }, "Back to the directory"),
    ),
    columns(
      [
        row.status && statusCard(site, row),
        countsCard(row, figures),
        series && [
          h(
            "div.toolbar",
            spanTabs(options),
            download(
              "History as CSV",
              address("Location/$capacity-series", {
                ...asked,
                figure: undefined,
                interval: undefined,
                _format: "csv",
              }),
            ),
          ),
          h(
            "div.tiles",
            figures.slice(0, CHARTED).map((/** @type {Parts} */ figure) => trend(figure, series)),
          ),
        ],
        declarations && historyCard(declarations),
      ],
      [aboutCard(site, region), capabilitiesCard(site)],
    ),
  ];
}

/**
 * @param {Resource} site
 * @param {Parts} row
 */
function statusCard(site, row) {
  const [status] = extensions(site, "ed-status");
  const shown = shownAs({ effective: row.status.code, assumed: row.assumed });
  return card(
    { title: "Status" },
    h(
      "div.standing",
      { class: shown },
      statusBadge(shown),
      row.assumed
        ? h("p", "It has never given a status.")
        : h("p", status?.reason, h("small", `Since ${when(row.since)} (${elapsed(row.since)})`)),
    ),
  );
}

/**
 * @param {Parts} row
 * @param {Parts[]} figures
 */
function countsCard(row, figures) {
  /** @type {(figure: Parts) => any} */
  const latest = ({ code }) => row.all("count").find((each) => each.figure.code === code);
  /** @type {{ title: string, kind?: string, cell: (figure: Parts) => unknown }[]} */
  const wanted = [
    { title: "Figure", cell: (figure) => figure.name },
    { title: "Count", kind: "number", cell: (figure) => bedCount(figure, latest(figure)) },
    {
      title: "Counted",
      cell: (figure) => [ago(latest(figure).time), " ", latest(figure).stale && tag("Stale", "warn")],
    },
  ];
  return card(
    { title: "Latest counts" },
    table({
      rows: figures,
      key: (/** @type {Parts} */ { code }) => code,
      kind: "dense",
      ifNone: "It has never reported a count.",
      columns: wanted,
    }),
  );
}

/**
 * @param {Parts} figure
 * @param {Parts} series
 */
function trend({ code, name }, series) {
  const points = series
    .all("total")
    .filter(({ figure }) => figure.code === code)
    .map(({ time, freshValue }) => ({ at: millis(time), value: freshValue }));
  return card(
    { title: name },
    padded(trendChart({ name, points, start: millis(series.start), end: millis(series.end) })),
  );
}

/** @param {Declaration[]} declarations */
function historyCard(declarations) {
  /** @type {{ title: string, kind?: string, cell: (each: Declaration) => unknown }[]} */
  const wanted = [
    { title: "When", kind: "short", cell: (each) => when(each.at) },
    { title: "Declared", cell: (each) => each.status },
    { title: "Details", kind: "long", cell: (each) => each.remarks },
  ];
  return card(
    { title: "Status history" },
    table({
      rows: declarations,
      key: (/** @type {Declaration} */ { id }) => id,
      kind: "dense",
      ifNone: "No status has been declared.",
      columns: wanted,
    }),
  );
}

/**
 * @param {Resource} site
 * @param {{ id: string, title: string }} [region]
 */
function aboutCard(site, region) {
  const { line = [], city, state, postalCode } = site.address ?? {};
  const numbers = Object.entries(NUMBERS).map(([name, system]) => [
    name,
    site.identifier?.find((/** @type {Resource} */ each) => system.test(each.system))?.value,
  ]);
  const type = site.type?.find((/** @type {Resource} */ { text }) => text)?.text;
  return card(
    { title: "About" },
    padded(
      facts({
        Phone: phoneLink(site, "a") ?? "Not known",
        Address: [...[...line, city].filter(Boolean).map(placeName), [state, postalCode].join(" ").trim()]
          .filter(Boolean)
          .join(", "),
        Type: type && placeName(type),
        Beds: extensions(site, "licensed-beds").map((/** @type {number} */ beds) => `${beds} licensed`)[0],
        Region: region ? h("a", { href: href(region.id, "region") }, region.title) : "In no plan",
        ...Object.fromEntries(numbers),
      }),
    ),
  );
}

/** @param {Resource} site */
function capabilitiesCard(site) {
  /** @type {Parts[]} */
  const all = extensions(site, "capability");
  /** @param {Parts} capability */
  const entry = ({ code: { code, display = label(code) }, assumed }) =>
    h("li", { key: code }, display[0].toUpperCase() + display.slice(1), assumed && tag("Assumed"));
  return card(
    { title: "Capabilities" },
    all.length ? h("ul.items", all.map(entry)) : empty("Nothing is known of what it treats.", "info"),
  );
}

/**
 * @param {Resource} site
 * @param {string} element
 */
function phoneLink(site, element) {
  const phone = site.telecom?.find((/** @type {Resource} */ { system }) => system === "phone")?.value;
  return (
    phone &&
    h(element, { href: `tel:${phone.replace(/\s*(ext\.?|x)\s*/i, ",").replace(/[^\d+,]/g, "")}` }, phone)
  );
}
