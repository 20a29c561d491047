// Capacity across the state: totals that say what they leave out, and how they have moved.

import { h } from "../../core/dom.js";
import { address, query } from "../../core/fhir.js";
import { choose, href } from "../../core/route.js";
import { millis } from "../../core/time.js";
import { count, details, number } from "../../core/words.js";
import { figuresToShow } from "../../plan/beds.js";
import { pollButtons } from "../../plan/duties.js";
import { readSites } from "../../plan/facilities.js";
import { card, download, empty, heading, padded, stat, table } from "../../ui/blocks.js";
import { trendChart } from "../../ui/charts.js";
import { selectField } from "../../ui/fields.js";
import { ASSUMED, STATUSES, statusBadge, statusWords } from "../../ui/status.js";
import { seriesRequest, spanTabs } from "./spans.js";

const CHARTED = 6;

/** A point an hour does not need reading oftener, and a whole state's trends take seconds. */
const TRENDS_KEPT_MS = 60_000;

/** How long the totals wait for the trends before they are shown without them. */
const TRENDS_AWAITED_MS = 700;

let trends = {};

/** Gives an object that gets its `series`, or else a `failure`, once the server has answered. */
async function readTrends(asked, facilities) {
  const key = JSON.stringify([{ ...asked, start: undefined, end: undefined }, facilities]);
  const age = performance.now() - trends.at;
  if (trends.key !== key || (trends.done && age > (trends.slow ? TRENDS_KEPT_MS : 0))) {
    const next = { key, at: performance.now(), series: trends.key === key && trends.series };
    trends = next;
    const answered = query("Location/$capacity-series", asked).then(
      (series) => Object.assign(next, { series, done: true }),
      (failure) => Object.assign(next, { series: undefined, failure, done: true }),
    );
    const late = new Promise((resolve) => setTimeout(resolve, TRENDS_AWAITED_MS));
    next.slow = !(await Promise.race([answered, late]));
  }
  return trends;
}

function scopeOf(options) {
  const [kind, value] = options.scope?.split(":") ?? [];
  return ["plan", "state"].includes(kind) ? { [kind]: value } : {};
}

export default {
  id: "state",
  title: "Capacity",
  icon: "chart",
  gap: 5_000,
  shownTo: ({ plan, has }) => !plan || has("health-department", "exchange"),
  homeOf: ({ login }) => login.roles.includes("health-department"),
  async load({ options }) {
    const scope = scopeOf(options);
    const [sites, narrowed] = await Promise.all([
      readSites({ figure: "ed-available" }),
      query("Location/$capacity", { ...scope, "totals-only": true }),
    ]);
    const figures = figuresToShow(
      narrowed.all("total").map((total) => total.figure),
      CHARTED,
    );
    const asked = { ...scope, ...seriesRequest(options, narrowed.at, figures) };
    return {
      sites,
      capacity: narrowed,
      figures,
      asked,
      history: figures.length && (await readTrends(asked, narrowed.facilities)),
    };
  },
  view(context, { sites, capacity, figures, asked, history }) {
    const { plans, options } = context;
    const states = [...new Set(sites.map(({ state }) => state).filter(Boolean))].sort();
    const scopes = [
      ...states.map((state) => [`state:${state}`, `State: ${state}`]),
      ...plans.map(({ id, title }) => [`plan:${id}`, title]),
    ];
    const inScope = sites.filter((site) =>
      Object.entries(scopeOf(options)).every(([kind, value]) => site[kind] === value),
    );
    const { plan: region, state } = scopeOf(options);
    const listed = (many, reporting) =>
      h("a", { href: href(context.plan?.id, "facilities", { region, state, reporting }) }, number(many));
    return [
      heading(
        "Capacity",
        "A total adds each facility's latest count. One that has not reported is never taken as zero.",
        selectField("scope", "Facilities", scopes, {
          blank: "All facilities",
          value: options.scope,
          onchange: (event) => choose({ scope: event.currentTarget.value }),
        }),
        download(
          "Counts as CSV",
          address("Location/$capacity", { ...scopeOf(options), _format: "csv" }),
        ),
        pollButtons(context),
      ),
      h(
        "dl.stats",
        stat("Facilities", listed(capacity.facilities)),
        stat("Reporting", listed(capacity.fresh, "fresh"), "with fresh counts"),
        stat("Stale", listed(capacity.stale, "stale"), "with old counts"),
        stat("Silent", listed(capacity.silent, "silent"), "with no count"),
        stat(
          "Diverting or closed",
          inScope.filter(({ status }) => ["diverting", "closed"].includes(status)).length,
          `of ${inScope.filter(({ status, assumed }) => status && !assumed).length} that have given a status`,
        ),
      ),
      h(
        "div.toolbar",
        spanTabs(options),
        figures.length > 0 &&
          download(
            "Trends as CSV",
            address("Location/$capacity-series", { ...asked, _format: "csv" }),
          ),
      ),
      figures.length
        ? h(
            "div.tiles",
            figures.map((figure) => trend(figure, capacity, history)),
          )
        : card({ title: "Trends" }, empty("No bed count has been reported yet.", "info")),
      plans.length > 0 && regions(plans, sites),
      capacity.all("total").length > figures.length && everyFigure(capacity),
    ];
  },
};

function trend({ code, name }, capacity, { series, failure }) {
  const total = capacity.all("total").find(({ figure }) => figure.code === code);
  const points = (series ? series.all("total") : [])
    .filter(({ figure }) => figure.code === code)
    .map(({ time, value }) => ({ at: millis(time), value }));
  return card(
    { title: name },
    padded(
      h(
        "p.total",
        h("strong", total.value === undefined ? "Unknown" : number(total.value)),
        h(
          "small",
          details(
            `${count(total.fresh, "facility", "facilities")} fresh`,
            `${number(total.stale)} stale`,
            `${number(total.silent)} silent`,
          ),
        ),
      ),
      series
        ? trendChart({ name, points, start: millis(series.start), end: millis(series.end) })
        : h("p.quiet", failure ? `The trend cannot be shown. ${failure.message}` : "Reading the trend…"),
    ),
  );
}

function regions(plans, sites) {
  const among = (plan) => sites.filter((site) => site.plan === plan.id && site.status);
  const column = (status) => ({
    title: statusWords(status),
    kind: "number",
    cell: (plan) => {
      const many = among(plan).filter((site) => (site.assumed ? ASSUMED : site.status) === status).length;
      return many ? statusBadge(status, String(many)) : h("span.faint", 0);
    },
  });
  return card(
    { title: "Status by region" },
    table({
      rows: plans,
      key: (plan) => plan.id,
      columns: [
        { title: "Region", cell: (plan) => h("a", { href: href(plan.id, "region") }, plan.title) },
        ...[...STATUSES, ASSUMED].map(column),
      ],
    }),
  );
}

function everyFigure(capacity) {
  const column = (title, name) => ({
    title,
    kind: "number",
    cell: (total) => (total[name] === undefined ? "Unknown" : number(total[name])),
  });
  return card(
    { title: "Every figure" },
    table({
      rows: capacity.all("total"),
      key: ({ figure }) => figure.code,
      columns: [
        { title: "Figure", cell: ({ figure }) => figure.display },
        column("Total", "value"),
        column("Of it fresh", "freshValue"),
        column("Fresh", "fresh"),
        column("Stale", "stale"),
        column("Silent", "silent"),
      ],
    }),
  );
}
