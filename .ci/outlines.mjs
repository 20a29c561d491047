// Derives the map's outlines from us-atlas, which is drawn from the US Census Bureau's boundaries.
//   npm install --no-save us-atlas@3.0.1 && node .ci/outlines.mjs

import { readFileSync, writeFileSync } from "node:fs";

const SOURCE = process.argv[2] ?? "node_modules/us-atlas";
const TARGET = "fhir-server/src/main/resources/static/board/outlines";

const { arcs, transform, objects } = JSON.parse(readFileSync(`${SOURCE}/counties-10m.json`, "utf8"));

/** TopoJSON stores each point as a step from the one before. */
const points = arcs.map((arc) => {
  let [x, y] = [0, 0];
  return arc.map(([dx, dy]) => {
    x += dx;
    y += dy;
    return [y, x];
  });
});

/** A negative index names an arc that is walked backwards. */
const ring = (indexes) =>
  indexes.flatMap((index) => (index < 0 ? points[~index].toReversed() : points[index]).slice(1));

/** The encoded polyline format: each step in groups of five bits, as printable characters. */
function encode(line) {
  const steps = line.flatMap((point, index) =>
    point.map((value, axis) => value - (line[index - 1]?.[axis] ?? 0)),
  );
  let text = "";
  for (const step of steps) {
    let rest = step < 0 ? ~(step << 1) : step << 1;
    for (; rest >= 32; rest >>= 5) text += String.fromCharCode((32 | (rest & 31)) + 63);
    text += String.fromCharCode(rest + 63);
  }
  return text;
}

const rings = objects.states.geometries.flatMap(({ type, arcs: shape }) =>
  type === "Polygon" ? shape : shape.flat(),
);
const onStateLines = new Set(rings.flat().map((index) => (index < 0 ? ~index : index)));

const outlines = {
  scale: transform.scale.toReversed(),
  origin: transform.translate.toReversed(),
  states: rings.map(ring).map(encode),
  counties: points.filter((_, index) => !onStateLines.has(index)).map(encode),
};
writeFileSync(`${TARGET}/us.json`, `${JSON.stringify(outlines)}\n`);
writeFileSync(
  `${TARGET}/LICENSE.txt`,
  `us.json is derived from us-atlas 3.0.1, which is drawn from the US Census Bureau's cartographic\nboundary files. The licence of us-atlas follows.\n\n${readFileSync(`${SOURCE}/LICENSE`, "utf8")}`,
);
