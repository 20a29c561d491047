// Links that leave the page for the phone's own dialler or maps.

import { h } from "../core/dom.js";
import { icon } from "./icons.js";

/**
 * @param {string} who
 * @param {string | undefined} number
 */
export function callLink(who, number) {
  if (!number) return undefined;
  // A comma makes the phone pause before it dials an extension.
  const digits = number.replace(/\s*(?:x|ext\.?)\s*/i, ",").replace(/[^\d+,]/g, "");
  return h(
    "a.button",
    { href: `tel:${digits}`, key: `call ${who}` },
    icon("phone"),
    `Call ${who}: ${number}`,
  );
}

/** @param {{latitude?: number, longitude?: number} | undefined} place */
export function navigateLink(place) {
  if (place?.latitude === undefined) return undefined;
  const to = `${place.latitude},${place.longitude}`;
  const href = /iPhone|iPad|Macintosh/.test(navigator.userAgent)
    ? `https://maps.apple.com/?daddr=${to}`
    : `https://www.google.com/maps/dir/?api=1&destination=${to}`;
  return h(
    "a.button",
    { href, key: "navigate", target: "_blank", rel: "noreferrer" },
    icon("route"),
    "Navigate",
  );
}
