// Every facility, with who is silent and who has a bed. The server searches, sorts and pages.

import { h } from "../../core/dom.js";
import { address, idOf, query, read } from "../../core/fhir.js";
import { currentRoute, href, hrefWith } from "../../core/route.js";
import { count, label, number } from "../../core/words.js";
import { bedCount, countAge, figuresToShow } from "../../plan/beds.js";
import { bareCounty, readSites, register, whereIs } from "../../plan/facilities.js";
import { atlas } from "../../ui/atlas.js";
import * as blocks from "../../ui/blocks.js";
import { numberField, selectField, textField } from "../../ui/fields.js";
import { shownAs, statusBadge } from "../../ui/status.js";
import { facilityView, readFacility } from "./facility.js";

/** @typedef {import("../../plan/types.js").Context} Context */
/** @typedef {import("../../plan/types.js").Parts} Parts */
/** @typedef {import("../../plan/facilities.js").Site} Site */
/** @typedef {Awaited<ReturnType<typeof readDirectory>>} Directory */

const { card, columns, download, heading, table } = /** @type {any} */ (blocks);

const PAGE = 50;

/** More would leave no room for the map. */
const MOST_FIGURES = 3;

/** A pause in typing, after which the search is sent. */
const TYPING_MS = 250;

const REPORTING = { fresh: "Reporting", stale: "Stale", silent: "Silent" };

const ORDERS = {
  name: "Name",
  county: "County",
  "-status": "Worst status",
  "-age": "Oldest count",
  age: "Newest count",
};

const ORDERS_BY_FIGURE = { "-count": "Highest count", count: "Lowest count" };

/** @type {{ sites?: Site[], figures: Parts[], capabilities: string[][] }} */
let choices = { figures: [], capabilities: [] };

/** @type {ReturnType<typeof setTimeout> | undefined} */
let typing;

export default {
  id: "facilities",
  title: "Facilities",
  icon: "pin",
  gap: 10_000,
  shownTo: (/** @type {Context} */ { plan, has }) =>
    !plan || has("health-department", "exchange", "coordinator", "dispatcher"),
  subject: (/** @type {Context} */ { options }) => options.facility,
  load: (/** @type {Context} */ context) =>
    context.options.facility ? readFacility(context) : readDirectory(context),
  view: (/** @type {Context} */ context, /** @type {any} */ data) =>
    context.options.facility ? facilityView(context, data) : directoryView(context, data),
};

/** What the filters offer, which is read again only when the register is. */
async function readChoices() {
  const sites = await register();
  if (sites !== choices.sites) {
    const [totals, { expansion }] = await Promise.all([
      query("Location/$capacity", { "totals-only": true }),
      read("ValueSet/capability/$expand"),
    ]);
    const reported = totals.all("total").map((/** @type {Parts} */ total) => total.figure);
    choices = {
      sites,
      figures: /** @type {any[]} */ (figuresToShow(reported, Number.POSITIVE_INFINITY)),
      capabilities: expansion.contains.map((/** @type {Parts} */ { code, display }) => [
        code,
        display[0].toUpperCase() + display.slice(1),
      ]),
    };
  }
  return { ...choices, sites };
}

/** @param {Context} context */
async function readDirectory({ options }) {
  const { search, state, county, capability, figure, reporting } = options;
  const filter = {
    plan: options.region,
    search,
    state,
    county,
    capability,
    figure,
    reporting,
    min: figure && options.min,
  };
  const orders = { ...ORDERS, ...(figure && ORDERS_BY_FIGURE) };
  const sort = Object.hasOwn(orders, options.sort) ? options.sort : "name";
  const offset = Math.max(0, Math.floor(Number(options.offset)) || 0);
  const [answer, found, { sites, figures, capabilities }] = await Promise.all([
    query("Location/$capacity", { ...filter, _sort: sort, _count: PAGE, _offset: offset }),
    readSites(filter),
    readChoices(),
  ]);
  const states = distinct(sites.map((site) => site.state?.toUpperCase()));
  const within = sites.filter((site) => states.length < 2 || (state && site.state?.toUpperCase() === state));
  const asked = figure ? figuresToShow([/** @type {Parts} */ (answer).total.figure], 1) : undefined;
  return {
    answer: /** @type {Parts} */ (answer),
    csv: address("Location/$capacity", { ...filter, _sort: sort, _format: "csv" }),
    offset,
    registered: sites.length,
    unplaced: found.filter((site) => !site.position).length,
    picture: pictureOf(found, JSON.stringify(filter), asked?.[0]),
    shown: asked ?? figures.slice(0, MOST_FIGURES),
    offered: {
      states,
      counties: distinct(within.map((site) => site.county && bareCounty(site.county))),
      capabilities,
      figures: [...new Map([...figures, ...(asked ?? [])].map(({ code, name }) => [code, name]))],
      orders,
    },
  };
}

/** @param {(string | undefined)[]} values */
const distinct = (values) => [...new Set(values)].filter(Boolean).sort();

/**
 * @param {Site[]} sites
 * @param {string} subject
 * @param {{ name: string }} [figure]
 * @returns {import("../../ui/atlas.js").Picture}
 */
function pictureOf(sites, subject, figure) {
  /** @type {Record<string, string>} */
  const legend = figure
    ? { silent: "Unknown or stale", none: "None", some: "One or more", away: "Diverting or closed" }
    : { silent: "Silent", stale: "Stale", fresh: "Reporting", away: "Diverting or closed" };
  /** @param {Site} site */
  const kindOf = (site) => {
    if (site.status === "diverting" || site.status === "closed") return "away";
    if (!figure) return site.reporting;
    return site.count === undefined ? "silent" : site.count ? "some" : "none";
  };
  /** @param {Site} site */
  const words = (site) => [
    site.status && !site.assumed && label(site.status),
    figure ? `${figure.name}: ${site.count ?? "unknown"}` : REPORTING[site.reporting],
  ];
  const dots = sites.flatMap((site) =>
    site.position
      ? {
          id: site.id,
          position: site.position,
          kind: kindOf(site),
          get text() {
            return [site.name, ...words(site)].filter(Boolean).join(" · ");
          },
          get href() {
            return hrefWith({ facility: site.id });
          },
        }
      : [],
  );
  return { subject, dots, legend };
}

/**
 * @param {Context} context
 * @param {Directory} directory
 */
function directoryView({ plan, plans, options }, directory) {
  const { answer, offset, registered, unplaced } = directory;
  /** @type {(text: string, to: number) => HTMLElement} */
  const turn = (text, to) =>
    h("a.button.small", { key: text, href: hrefWith({ offset: to || undefined }) }, text);
  const last = Math.min(answer.matches, offset + PAGE);
  const pager = () => [
    answer.matches > PAGE && h("span.quiet", `${number(offset + 1)} to ${number(last)}`),
    offset > 0 && turn("Previous", Math.max(0, offset - PAGE)),
    last < answer.matches && turn("Next", last),
  ];
  return [
    heading(
      "Facilities",
      `${number(answer.matches)} of ${count(registered, "facility", "facilities")}`,
      Object.keys(options).length > 0 &&
        h("a.button", { href: href(plan?.id, "facilities") }, "Clear the filters"),
      download("This list as CSV", directory.csv),
    ),
    filters(directory.offered, plans, options),
    columns(
      card(
        { title: "Directory", aside: pager() },
        rows(directory),
        answer.undescribed > 0 &&
          h(
            "p.footnote",
            `Left out, because nothing is known of what they treat: ${number(answer.undescribed)}.`,
          ),
      ),
      card(
        { title: "Map" },
        atlas(directory.picture),
        unplaced > 0 && h("p.footnote", `Not on the map, for want of a position: ${number(unplaced)}.`),
      ),
    ),
  ];
}

/** Back, and a link, change the address and not the fields. The one in use is left alone. */
function followAddress() {
  const { options } = currentRoute();
  for (const field of document.querySelectorAll(".filters [name]:not(:focus)")) {
    const control = /** @type {HTMLInputElement} */ (field);
    const wanted = options[control.name] ?? (control.name === "sort" ? "name" : "");
    if (!typing && control.value !== wanted) control.value = wanted;
  }
}

/**
 * @param {Directory["offered"]} offered
 * @param {Context["plans"]} plans
 * @param {Record<string, string>} options
 */
function filters({ states, counties, capabilities, figures, orders }, plans, options) {
  /** @param {Event} event */
  const oninput = ({ target, currentTarget }) => {
    const field = /** @type {HTMLInputElement} */ (target);
    const form = /** @type {HTMLFormElement} */ (currentTarget);
    const apply = () => {
      typing = undefined;
      if (!form.isConnected || !form.checkValidity()) return;
      const values = Object.fromEntries(new FormData(form));
      location.replace(
        hrefWith({ ...values, offset: undefined, ...(field.name === "state" && { county: undefined }) }),
      );
    };
    clearTimeout(typing);
    typing = setTimeout(apply, field.tagName === "SELECT" ? 0 : TYPING_MS);
  };
  queueMicrotask(followAddress);
  const pairs = (/** @type {unknown[]} */ values) => values.map((value) => [value, value]);
  return h(
    "form.filters",
    {
      role: "search",
      oninput,
      onchange: oninput,
      onsubmit: (/** @type {Event} */ event) => event.preventDefault(),
    },
    textField("search", "Search", { type: "search", placeholder: "Name, city or number" }),
    plans.length > 0 &&
      selectField(
        "region",
        "Region",
        plans.map(({ id, title }) => [id, title]),
        { blank: "Any" },
      ),
    states.length > 1 && selectField("state", "State", pairs(states), { blank: "Any" }),
    selectField("county", "County", pairs(counties), {
      blank: counties.length || states.length < 2 || options.state ? "Any" : "Choose a state",
      disabled: !counties.length,
    }),
    selectField("capability", "Capability", capabilities, { blank: "Any" }),
    selectField("figure", "Figure", figures, { blank: "Any" }),
    options.figure && numberField("min", "At least", { max: 99_999 }),
    selectField("reporting", "Counts", Object.entries(REPORTING), { blank: "Any" }),
    selectField("sort", "Sort by", Object.entries(orders)),
  );
}

/** @param {Directory} directory */
function rows({ answer, shown, registered }) {
  const listed = answer.all("facility");
  /** @type {(row: Parts, code: string) => Parts | undefined} */
  const latest = (row, code) => row.all("count").find((each) => each.figure.code === code);
  /** @type {({ title: string, kind?: string, cell: (row: Parts) => unknown } | false)[]} */
  const wanted = [
    {
      title: "Facility",
      cell: (row) => [
        h("a", { href: hrefWith({ facility: idOf(row.location) }) }, row.location.display),
        h("small", whereIs({ city: row.city, county: row.county, state: row.state })),
      ],
    },
    listed.some((row) => row.status) && {
      title: "Status",
      cell: (row) => row.status && statusBadge(shownAs({ effective: row.status.code, assumed: row.assumed })),
    },
    ...shown.map((/** @type {any} */ figure) => ({
      title: figure.short,
      kind: "number",
      cell: (/** @type {Parts} */ row) => bedCount(figure, latest(row, figure.code)),
    })),
    {
      title: "Counted",
      kind: "short",
      cell: (row) => {
        const counts = shown.flatMap((/** @type {any} */ { code }) => latest(row, code) ?? []);
        return countAge(counts.length ? counts : row.all("count"));
      },
    },
  ];
  return table({
    rows: listed,
    key: (/** @type {Parts} */ row) => idOf(row.location),
    kind: "dense",
    ifNone: registered ? "No facility matches." : "No facility is registered yet.",
    columns: wanted,
  });
}
