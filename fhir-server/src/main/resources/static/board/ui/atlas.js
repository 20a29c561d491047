// A map of thousands of facilities that pans and zooms, over county outlines or the operator's tiles.

import { h } from "../core/dom.js";
import { json } from "../core/http.js";

/**
 * @typedef {object} Dot
 * @property {string} id
 * @property {[number, number]} position
 * @property {string} kind one of the legend's
 * @property {string} text
 * @property {string} href
 */

/**
 * @typedef {object} Picture
 * @property {string} subject the map moves to its dots only when this changes
 * @property {Dot[]} dots
 * @property {Record<string, string>} legend words by kind, from the lowest layer to the top
 */

/** @typedef {{ scale: number[], origin: number[], states: string[], counties: string[] }} Outlines */

const LEAFLET = "/board/leaflet/leaflet-src.esm.js";

/** The outlines are true to about 300 m, which shows beyond this zoom. */
const CLOSEST = { outlines: 11, tiles: 17, fitted: 9 };

/** The 48 states, for a map with nothing on it. */
const COUNTRY = [
  [25, -124],
  [49, -67],
];

/** Kinds that are drawn as rings, so that they differ in more than colour. */
const RINGS = ["silent", "stale"];

/** @type {Picture} */
let latest;
let edition = 0;

/** @type {Promise<[any, Outlines, { tiles?: string, credit?: string }, unknown]> | undefined} */
let loading;

function load() {
  loading ??= Promise.all([
    import(LEAFLET),
    json("GET", "/board/outlines/us.json"),
    json("GET", "/live/map"),
    new Promise((onload, onerror) =>
      document.head.prepend(
        h("link", { rel: "stylesheet", href: "/board/leaflet/leaflet.css", onload, onerror }),
      ),
    ),
  ]);
  return loading;
}

/**
 * Reads an encoded polyline.
 * @param {string} text
 * @param {Outlines} outlines
 */
function decode(text, { scale, origin }) {
  const steps = (text.match(/[_-~]*[?-^]/g) ?? []).map((groups) => {
    const value = [...groups].reduceRight((sum, group) => sum * 32 + ((group.charCodeAt(0) - 63) & 31), 0);
    return value & 1 ? ~(value >> 1) : value >> 1;
  });
  const at = [0, 0];
  return Array.from({ length: steps.length / 2 }, (_, index) =>
    [0, 1].map((axis) => {
      at[axis] += steps[2 * index + axis];
      return origin[axis] + at[axis] * scale[axis];
    }),
  );
}

/** A page is drawn anew each second, and only the element that it keeps comes to life. */
class Atlas extends HTMLElement {
  static observedAttributes = ["edition"];

  /** @type {any} */
  #leaflet;
  /** @type {any} */
  #map;
  /** @type {Map<string, any>} */
  #markers = new Map();
  /** @type {string | undefined} */
  #subject;

  async connectedCallback() {
    try {
      const [leaflet, outlines, settings] = await load();
      if (this.isConnected && !this.#map) this.#start(leaflet, outlines, settings);
    } catch {
      loading = undefined;
      this.replaceChildren(h("p.empty", "The map could not be loaded. Reload the page to try again."));
    }
  }

  disconnectedCallback() {
    this.#map?.remove();
    this.#map = this.#subject = undefined;
    this.#markers.clear();
  }

  attributeChangedCallback() {
    if (this.#map) this.#draw();
  }

  /**
   * @param {any} leaflet
   * @param {Outlines} outlines
   * @param {{ tiles?: string, credit?: string }} settings
   */
  #start(leaflet, outlines, { tiles, credit }) {
    const frame = h("div.atlas-frame", { role: "group", "aria-label": "Map of the facilities" });
    this.replaceChildren(
      frame,
      h("small.atlas-credit", ["Outlines: US Census Bureau", tiles && credit].filter(Boolean).join(" · ")),
    );
    this.#leaflet = leaflet;
    this.#map = leaflet.map(frame, {
      renderer: leaflet.canvas({ tolerance: 4 }),
      attributionControl: false,
      scrollWheelZoom: false,
      zoomAnimation: false,
      zoomSnap: 0.25,
      minZoom: 2,
      maxZoom: tiles ? CLOSEST.tiles : CLOSEST.outlines,
    });
    if (tiles) leaflet.tileLayer(tiles, { referrerPolicy: "origin" }).addTo(this.#map);
    // On a canvas of their own, so that a change of one dot does not draw 3,000 counties again.
    const still = { renderer: leaflet.canvas({ pane: "tilePane" }), interactive: false };
    const lines = (/** @type {string[]} */ texts) => texts.map((text) => decode(text, outlines));
    this.#draw();
    leaflet
      .polygon(lines(outlines.states), {
        ...still,
        color: this.#colour("border"),
        weight: 1,
        fill: !tiles,
        fillColor: this.#colour("land"),
        fillOpacity: 1,
      })
      .addTo(this.#map);
    leaflet
      .polyline(lines(outlines.counties), {
        ...still,
        color: this.#colour("border"),
        opacity: 0.45,
        weight: 0.7,
      })
      .addTo(this.#map);
    leaflet.control.scale({ metric: false }).addTo(this.#map);
  }

  #draw() {
    const { subject, dots, legend } = latest;
    if (subject !== this.#subject) {
      this.#subject = subject;
      const bounds = dots.length ? dots.map((dot) => dot.position) : COUNTRY;
      this.#map.fitBounds(bounds, { padding: [24, 24], maxZoom: CLOSEST.fitted, animate: false });
    }
    const radius = dots.length > 1000 ? 2.5 : dots.length > 150 ? 4 : 6;
    const gone = new Set(this.#markers.keys());
    for (const kind of Object.keys(legend)) {
      const colour = this.#colour(kind);
      const style = {
        radius,
        color: colour,
        weight: radius / 3,
        fillColor: colour,
        fillOpacity: RINGS.includes(kind) ? 0 : 0.9,
      };
      for (const dot of dots.filter((each) => each.kind === kind)) {
        gone.delete(dot.id);
        const marker = this.#markers.get(dot.id) ?? this.#add(dot);
        marker.dot = dot;
        marker.setLatLng(dot.position).setStyle(style).bringToFront();
      }
    }
    for (const id of gone) {
      this.#markers.get(id).remove();
      this.#markers.delete(id);
    }
  }

  /** @param {Dot} dot */
  #add({ id, position }) {
    const marker = this.#leaflet.circleMarker(position).addTo(this.#map);
    // Leaflet would read a string as markup.
    marker.bindTooltip(() => h("span", marker.dot.text));
    marker.on("click", () => location.assign(marker.dot.href));
    this.#markers.set(id, marker);
    return marker;
  }

  /**
   * A canvas cannot read style sheets, so an element is asked.
   * @param {string} kind
   */
  #colour(kind) {
    const probe = this.appendChild(h("span.dot", { class: kind }));
    const { color } = getComputedStyle(probe);
    probe.remove();
    return color;
  }
}

customElements.define("facility-atlas", Atlas);

/**
 * One to a page. It is drawn again when it is given another picture.
 * @param {Picture} picture
 */
export function atlas(picture) {
  if (picture !== latest) edition++;
  latest = picture;
  const entry = (/** @type {[string, string]} */ [kind, words]) =>
    h("li", h("span.dot", { class: kind }), words);
  return [
    h("facility-atlas", { edition, "data-keep": true }),
    h("ul.legend.footnote", Object.entries(picture.legend).toReversed().map(entry)),
  ];
}
