// Places markers and their labels on a map so that none covers another.

/** Rounds of pushing apart; a cluster of a dozen markers settles in fewer. */
const SETTLING_ROUNDS = 60;

/** How far from its marker a label may stand, nearest first, beyond the marker's own radius. */
const REACHES = [3, 14, 28, 44, 64, 88];

/** Directions to try, as turns of a circle: the sides first, as they read best. */
const TURNS = [0, 8, 12, 4, 15, 1, 9, 7, 14, 2, 10, 6, 13, 3, 11, 5].map(
  (sixteenth) => (sixteenth * Math.PI) / 8,
);

/** Moves points that would overlap just far enough apart. */
export function spread(points, distance) {
  const moved = points.map((point) => ({ ...point }));
  for (let round = 0; round < SETTLING_ROUNDS; round++) {
    moved.forEach((a, index) => {
      for (const b of moved.slice(index + 1)) {
        const overlap = distance - Math.hypot(b.x - a.x, b.y - a.y);
        if (overlap > 0) {
          const angle = Math.atan2(b.y - a.y, b.x - a.x);
          const [dx, dy] = [(Math.cos(angle) * overlap) / 2, (Math.sin(angle) * overlap) / 2];
          Object.assign(a, { x: a.x - dx, y: a.y - dy });
          Object.assign(b, { x: b.x + dx, y: b.y + dy });
        }
      }
    });
  }
  return moved;
}

const overlaps = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

const within = (box, area) =>
  box.x >= 0 && box.y >= 0 && box.x + box.width <= area.width && box.y + box.height <= area.height;

/** Small boxes along a leader line, which keep other labels off it. */
function trail(from, to) {
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 5);
  return Array.from({ length: steps }, (_, step) => ({
    x: from.x + ((to.x - from.x) * step) / steps,
    y: from.y + ((to.y - from.y) * step) / steps,
    width: 1,
    height: 1,
  }));
}

/**
 * Gives each point a `box` for its label of `size`, and a `leader` line if that stands away from
 * it. The most crowded choose first. A point with no free place near it gets no box.
 */
export function placeLabels(points, { radius, area, reserved }) {
  const taken = [
    ...reserved,
    ...points.map(({ x, y }) => ({
      x: x - radius,
      y: y - radius,
      width: 2 * radius,
      height: 2 * radius,
    })),
  ];
  const crowding = (point) =>
    points.reduce(
      (sum, other) => sum + 1 / (radius + Math.hypot(other.x - point.x, other.y - point.y)),
      0,
    );
  const free = (box) => !taken.some((other) => overlaps(box, other));
  const placed = new Map();
  for (const point of [...points].sort((a, b) => crowding(b) - crowding(a))) {
    const place = candidates(point, radius).find(
      ({ box, line }) => within(box, area) && free(box) && line.every(free),
    );
    if (place) {
      taken.push(place.box, ...place.line);
      placed.set(point, place);
    }
  }
  return points.map((point) => ({ ...point, ...placed.get(point) }));
}

function candidates({ x, y, size }, radius) {
  return REACHES.flatMap((reach) =>
    TURNS.map((turn) => {
      const [dx, dy] = [Math.cos(turn), Math.sin(turn)];
      const along = (distance) => ({ x: x + dx * distance, y: y + dy * distance });
      // Distances are to the side of a square, since that is the space a marker is given.
      const edge = radius / Math.max(Math.abs(dx), Math.abs(dy));
      const tip = along(edge + reach);
      const shift = (direction) => (Math.abs(direction) < 0.1 ? 0.5 : direction > 0 ? 0 : 1);
      const box = {
        x: tip.x - size.width * shift(dx),
        y: tip.y - size.height * (Math.abs(dy) < 0.5 ? 0.5 : shift(dy)),
        ...size,
      };
      const far = reach > REACHES[0];
      return { box, leader: far && tip, line: far ? trail(along(edge + 2), tip) : [] };
    }),
  );
}
