// A region's facilities at their positions. There are no tiles: nothing is fetched from elsewhere.

import { h, svg } from "../core/dom.js";
import { number } from "../core/words.js";
import { placeLabels, spread } from "./labels.js";
import { markShape, shownAs, statusWords } from "./status.js";

const AREA = { width: 420, height: 470 };
const MARGIN = 40;
const MARK_RADIUS = 9;
const KM_PER_DEGREE = 111.2;
const KM_PER_MILE = 1.609344;

/** A lone facility still gets this much country around it. */
const LEAST_SPAN_KM = 8;

/** As `.map-label` is styled; the text is measured to place it. */
const LABEL = { font: '500 11px "Inter", sans-serif', line: 12.5, wrapAt: 96 };

const SCALE_BAR = { x: 14, y: AREA.height - 34, width: 150, height: 34 };
const COMPASS = { x: AREA.width - 34, y: 0, width: 34, height: 44 };

const ruler = document.createElement("canvas").getContext("2d");
let latest = {};

/** An equirectangular projection about the region's middle, true enough over a few hundred miles. */
function projection(places) {
  const range = (values) => [Math.min(...values), Math.max(...values)];
  const [south, north] = range(places.map((place) => place.latitude));
  const [west, east] = range(places.map((place) => place.longitude));
  const middle = { latitude: (south + north) / 2, longitude: (west + east) / 2 };
  const narrowing = Math.cos((middle.latitude * Math.PI) / 180);
  const fit = (pixels, degrees) =>
    (pixels - 2 * MARGIN) / Math.max(degrees, LEAST_SPAN_KM / KM_PER_DEGREE);
  const scale = Math.min(
    fit(AREA.height, north - south),
    fit(AREA.width, (east - west) * narrowing),
  );
  return {
    perMile: (scale / KM_PER_DEGREE) * KM_PER_MILE,
    toPoint: ({ latitude, longitude }) => ({
      x: AREA.width / 2 + (longitude - middle.longitude) * narrowing * scale,
      y: AREA.height / 2 - (latitude - middle.latitude) * scale,
    }),
    toPosition: ({ x, y }) => ({
      latitude: middle.latitude - (y - AREA.height / 2) / scale,
      longitude: middle.longitude + (x - AREA.width / 2) / narrowing / scale,
    }),
  };
}

/** Drops the words that most names end with, unless two facilities would then share a label. */
function shortName(name, names) {
  const shorten = (text) =>
    text.replace(/ (Medical Center|Hospital|Emergency (Department|Care|Room))( \(.*\))?$/, "");
  return names.filter((other) => shorten(other) === shorten(name)).length > 1
    ? name
    : shorten(name);
}

function wrap(text) {
  ruler.font = LABEL.font;
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && ruler.measureText(longer).width <= LABEL.wrapAt)
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  const width = Math.max(...lines.map((line) => ruler.measureText(line).width));
  return { lines, size: { width: width + 2, height: lines.length * LABEL.line + 1 } };
}

/** Statuses change all day but places do not, so the layout is kept. */
function layout(facilities) {
  const key = JSON.stringify([
    document.fonts.status,
    facilities.map(({ name, latitude, longitude }) => [name, latitude, longitude]),
  ]);
  if (latest.key !== key) {
    const view = projection(facilities);
    const names = facilities.map((facility) => facility.name);
    const points = facilities.map((facility) => ({
      ...view.toPoint(facility),
      ...wrap(shortName(facility.name, names)),
    }));
    const options = { radius: MARK_RADIUS, area: AREA, reserved: [SCALE_BAR, COMPASS] };
    latest = { key, view, points: placeLabels(spread(points, 2 * MARK_RADIUS + 2), options) };
  }
  return latest;
}

/** The grid's squares are as long as the scale bar. */
function backdrop({ perMile }) {
  const miles =
    [500, 200, 100, 50, 20, 10, 5, 2, 1].find((length) => length * perMile <= 110) ?? 0.5;
  const side = miles * perMile;
  // The grid runs on to either side, for a frame that is wider than the map.
  const reach = Math.ceil((2 * AREA.width) / side);
  const lines = (draw) =>
    Array.from({ length: 2 * reach }, (_, index) => draw((index - reach) * side)).join("");
  const base = AREA.height - 14;
  return [
    svg("path.map-grid", {
      d: lines(
        (step) =>
          `M${SCALE_BAR.x + step} 0V${AREA.height}M${-AREA.width} ${base - step}H${2 * AREA.width}`,
      ),
    }),
    svg("path.map-rule", {
      d: `M${SCALE_BAR.x} ${base - 5}v5h${side}v-5M${AREA.width - 18} 38V22m-4 5 4-5 4 5`,
    }),
    svg(
      "text.map-note",
      { x: SCALE_BAR.x + 4, y: base - 7 },
      `${miles} mi · ${number(miles * KM_PER_MILE)} km`,
    ),
    svg("text.map-note", { x: AREA.width - 18, y: 17, "text-anchor": "middle" }, "N"),
  ];
}

function site(facility, { x, y, box, lines }) {
  const anchor = !box || Math.abs(box.x + box.width / 2 - x) < 4 ? 0.5 : box.x < x ? 1 : 0;
  const line = (text, index) =>
    svg("tspan", { x: box.x + box.width * anchor, y: box.y + (index + 0.85) * LABEL.line }, text);
  return svg(
    "g.site",
    { key: facility.id, class: shownAs(facility) },
    svg("title", `${facility.name}: ${statusWords(shownAs(facility))}`),
    markShape(shownAs(facility), { transform: `translate(${x} ${y}) scale(${MARK_RADIUS / 10})` }),
    box &&
      svg(
        "text.map-label",
        { "text-anchor": { 0: "start", 0.5: "middle", 1: "end" }[anchor] },
        lines.map(line),
      ),
  );
}

function pin({ x, y }) {
  return svg("path.map-pin", {
    transform: `translate(${x} ${y})`,
    d: "M0 0c-5-6-8-10-8-14a8 8 0 0 1 16 0c0 4-3 8-8 14zm0-11a3 3 0 0 0 0-6 3 3 0 0 0 0 6z",
  });
}

/** With `onPick`, a click gives a position; `scene` is then drawn as a pin. */
export function map(facilities, { scene, onPick } = {}) {
  if (!facilities.length) return undefined;
  const { view, points } = layout(facilities);
  const onclick = ({ clientX, clientY, currentTarget }) =>
    onPick?.(
      view.toPosition(
        new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM().inverse()),
      ),
    );
  return h(
    "div.map",
    { class: onPick && "picks" },
    svg(
      "svg",
      {
        viewBox: `0 0 ${AREA.width} ${AREA.height}`,
        role: "img",
        "aria-label": "Map of the facilities and their statuses",
        onclick,
      },
      backdrop(view),
      facilities.map(
        ({ effective }, index) =>
          effective !== "open" &&
          svg("circle.halo", {
            class: effective,
            cx: points[index].x,
            cy: points[index].y,
            r: 2 * MARK_RADIUS,
          }),
      ),
      points.map(
        ({ x, y, leader }) =>
          leader && svg("path.map-leader", { d: `M${x} ${y}L${leader.x} ${leader.y}` }),
      ),
      facilities.map((facility, index) => site(facility, points[index])),
      scene && pin(view.toPoint(scene)),
    ),
  );
}
