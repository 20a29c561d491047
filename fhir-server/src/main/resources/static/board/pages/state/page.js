// Capacity across the state: totals that say what they leave out, and how they have moved.

import { h } from "../../core/dom.js";
import { address, query } from "../../core/fhir.js";
import { choose, href, hrefWith } from "../../core/route.js";
import { DAY, millis } from "../../core/time.js";
import { count, details, label, number } from "../../core/words.js";
import { figuresToShow } from "../../plan/beds.js";
import { pollButtons } from "../../plan/duties.js";
import { card, download, empty, heading, padded, stat, table, tabs } from "../../ui/blocks.js";
import { trendChart } from "../../ui/charts.js";
import { selectField } from "../../ui/fields.js";
import { STATUSES, statusBadge } from "../../ui/status.js";

const SPANS = {
  day: { name: "24 hours", length: DAY, interval: "1h" },
  week: { name: "7 days", length: 7 * DAY, interval: "6h" },
  month: { name: "30 days", length: 30 * DAY, interval: "1d" },
};

const CHARTED = 6;

const spanOf = (options) => (Object.hasOwn(SPANS, options.span) ? SPANS[options.span] : SPANS.day);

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
    const { length, interval } = spanOf(options);
    const [everywhere, narrowed] = await Promise.all([
      query("Location/$capacity", { figure: "ed-available" }),
      query("Location/$capacity", { ...scope, "totals-only": true }),
    ]);
    const figures = figuresToShow(
      narrowed.all("total").map((total) => total.figure),
      CHARTED,
    );
    const asked = {
      ...scope,
      figure: figures.map(({ code }) => code),
      start: new Date(millis(narrowed.at) - length).toISOString(),
      end: narrowed.at,
      interval,
    };
    return {
      sites: everywhere.all("facility"),
      capacity: narrowed,
      figures,
      asked,
      series: figures.length && (await query("Location/$capacity-series", asked)),
    };
  },
  view(context, { sites, capacity, figures, asked, series }) {
    const { plans, options } = context;
    const states = [...new Set(sites.map(({ state }) => state).filter(Boolean))].sort();
    const scopes = [
      ...states.map((state) => [`state:${state}`, `State: ${state}`]),
      ...plans.map(({ id, title }) => [`plan:${id}`, title]),
    ];
    const inScope = sites.filter((site) =>
      Object.entries(scopeOf(options)).every(([kind, value]) => site[kind] === value),
    );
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
        stat("Facilities", number(capacity.facilities)),
        stat("Reporting", number(capacity.fresh), "with fresh counts"),
        stat("Stale", number(capacity.stale), "with old counts"),
        stat("Silent", number(capacity.silent), "with no count"),
        stat(
          "Diverting or closed",
          inScope.filter(({ status }) => ["diverting", "closed"].includes(status?.code)).length,
          `of ${inScope.filter(({ status }) => status).length} with a status`,
        ),
      ),
      h(
        "div.toolbar",
        tabs(
          "Length of the trends",
          Object.entries(SPANS).map(([id, span]) => [
            span.name,
            hrefWith({ span: id }),
            span === spanOf(options),
          ]),
        ),
        figures.length > 0 &&
          download(
            "Trends as CSV",
            address("Location/$capacity-series", { ...asked, _format: "csv" }),
          ),
      ),
      figures.length
        ? h(
            "div.tiles",
            figures.map((figure) => trend(figure, capacity, series)),
          )
        : card({ title: "Trends" }, empty("No bed count has been reported yet.", "info")),
      plans.length > 0 && regions(plans, sites),
      capacity.all("total").length > figures.length && everyFigure(capacity),
    ];
  },
};

function trend({ code, name }, capacity, series) {
  const total = capacity.all("total").find(({ figure }) => figure.code === code);
  const points = series
    .all("total")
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
            `${total.stale} stale`,
            `${total.silent} silent`,
          ),
        ),
      ),
      trendChart({ name, points, start: millis(series.start), end: millis(series.end) }),
    ),
  );
}

function regions(plans, sites) {
  const among = (plan) => sites.filter((site) => site.plan === plan.id && site.status);
  const column = (status) => ({
    title: label(status),
    kind: "number",
    cell: (plan) => {
      const many = among(plan).filter((site) => site.status.code === status).length;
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
        ...STATUSES.map(column),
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
