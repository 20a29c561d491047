// Charts. Shapes are placed in percentages, so they fill any width while their text keeps its size.

import { h, svg } from "../core/dom.js";
import { DAY, HOUR, day, localDateTime, timeOfDay, when } from "../core/time.js";
import { number } from "../core/words.js";

const percent = (share) => `${(100 * share).toFixed(2)}%`;

/** At most `most` round local times between two instants. */
function timeTicks(start, end, most) {
  const step =
    [1 / 60, 1 / 12, 1 / 4, 1 / 2, 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720, 2160]
      .map((hours) => Math.round(hours * HOUR))
      .find((each) => (end - start) / each <= most) ?? 365 * DAY;
  const offset = Date.parse(`${localDateTime(start)}Z`) - Math.floor(start / 60_000) * 60_000;
  const ticks = [];
  for (let at = Math.ceil((start + offset) / step) * step - offset; at <= end; at += step) {
    // A few hours into the day, so that a clock change cannot tip midnight into the day before.
    const text = step >= DAY || timeOfDay(at) === "00:00" ? day(at + 3 * HOUR) : timeOfDay(at);
    ticks.push({ x: percent((at - start) / (end - start)), text });
  }
  return ticks;
}

const axis = (ticks) =>
  svg(
    "svg.axis",
    { "aria-hidden": "true" },
    ticks.map(({ x, text }) => svg("text", { x, y: 14, "text-anchor": "middle" }, text)),
  );

/** The least round, even number that is not below the value. */
function roundTop(value) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return [2, 4, 6, 8, 10].map((multiple) => multiple * unit).find((top) => top >= value);
}

/** A line from zero up. Points are `{ at, value }`; one with no value breaks the line. */
export function trendChart({ name, points, start, end }) {
  const known = points.filter((point) => point.value !== undefined);
  const values = known.map((point) => point.value);
  const top = roundTop(Math.max(0, ...values));
  const x = (point) => (point.at - start) / (end - start);
  const y = (value) => 1 - value / top;
  const runs = points
    .reduce(
      (all, point) => (point.value === undefined ? all.push([]) : all.at(-1).push(point), all),
      [[]],
    )
    .filter((run) => run.length);
  const trace = (run) => run.map((point) => `${x(point)} ${y(point.value)}`).join("L");
  const summary = known.length
    ? `from ${number(values[0])} to ${number(values.at(-1))}; least ${number(Math.min(...values))}, most ${number(Math.max(...values))}`
    : "no reports";
  return h(
    "div.trend",
    svg(
      "svg.plot",
      { role: "img", "aria-label": `${name}: ${summary}` },
      [0, top / 2, top].map((value) => [
        svg("line.gridline", { x1: 0, x2: "100%", y1: percent(y(value)), y2: percent(y(value)) }),
        svg("text", { x: -8, y: percent(y(value)), dy: 4, "text-anchor": "end" }, number(value)),
      ]),
      svg(
        "svg",
        { viewBox: "0 0 1 1", preserveAspectRatio: "none" },
        runs.map((run) => [
          svg("path.area", { d: `M${x(run[0])} 1L${trace(run)}V1z` }),
          svg("path.line", { d: `M${trace(run)}h0` }),
        ]),
      ),
      known.map((point) =>
        svg(
          "circle.point",
          { cx: percent(x(point)), cy: percent(y(point.value)), r: 4 },
          svg("title", `${when(point.at)}: ${number(point.value)}`),
        ),
      ),
    ),
    axis(timeTicks(start, end, 5)),
  );
}

/** Rows of `{ name, bars }`, where a bar is `{ from, to, kind, text }`. */
export function timelineChart({ rows, start, end }) {
  const ticks = timeTicks(start, end, innerWidth < 700 ? 4 : 8);
  const share = (at) => (Math.min(Math.max(at, start), end) - start) / (end - start);
  const bar = ({ from, to, kind, text }) => {
    const box = {
      x: percent(share(from)),
      width: percent(Math.max(share(to) - share(from), 0.003)),
      y: 5,
      height: 18,
      rx: 2,
    };
    return svg(
      "g.stretch",
      { class: kind },
      svg("title", text),
      svg("rect.fill", box),
      svg("rect.texture", box),
    );
  };
  const row = ({ name, bars }) =>
    h(
      "div.lane",
      { key: name },
      h("span", name),
      svg(
        "svg",
        { role: "img", "aria-label": bars.map((each) => each.text).join("; ") },
        ticks.map(({ x }) => svg("line.gridline", { x1: x, x2: x, y1: 0, y2: "100%" })),
        bars.map(bar),
      ),
    );
  return h("div.timeline", textures(), rows.map(row), h("div.lane", h("span"), axis(ticks)));
}

/** Each kind of bar has its own texture, so that colour is not all that tells them apart. */
function textures() {
  const pattern = (id, d) =>
    svg(
      "pattern",
      { id: `texture-${id}`, width: 6, height: 6, patternUnits: "userSpaceOnUse" },
      svg("path", { d }),
    );
  return svg(
    "svg.textures",
    { "aria-hidden": "true" },
    pattern("advisory", "M3 2.2v1.6"),
    pattern("limited", "M0 3h6"),
    pattern("closed", "M0 0l6 6M6 0 0 6"),
    pattern("mode", "M-1 7 7-1"),
  );
}

export const swatch = (kind) =>
  svg(
    "svg.swatch",
    { "aria-hidden": "true" },
    svg(
      "g.stretch",
      { class: kind },
      ["fill", "texture"].map((layer) =>
        svg(`rect.${layer}`, { width: "100%", height: "100%", rx: 2 }),
      ),
    ),
  );

/** How much of a whole is used: separate pips when they can be counted at a glance, else a bar. */
export function meter(value, whole, tone) {
  const content =
    whole <= 12
      ? Array.from({ length: whole }, (_, index) =>
          h("span.pip", { class: index < value && "full" }),
        )
      : svg(
          "svg",
          svg("rect.pip", { width: "100%", height: "100%" }),
          svg("rect.pip.full", { width: percent(Math.min(1, value / whole)), height: "100%" }),
        );
  return h("span.meter", { class: tone, "aria-hidden": "true" }, content);
}
