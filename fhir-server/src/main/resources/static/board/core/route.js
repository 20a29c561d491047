// The address says which plan and page are shown, and the page's own choices: #/plan/page?name=value

import { isGiven } from "./fhir.js";

export function currentRoute() {
  const [path, search] = location.hash.slice(2).split("?");
  const [plan, page] = path.split("/");
  return { plan, page, options: Object.fromEntries(new URLSearchParams(search)) };
}

export function href(plan, page, options = {}) {
  const search = new URLSearchParams(
    Object.entries(options).filter(([, value]) => isGiven(value)),
  ).toString();
  return `#/${plan ?? "-"}/${page}${search && `?${search}`}`;
}

/** The address of this page with some of its choices changed. */
export function hrefWith(changes) {
  const { plan, page, options } = currentRoute();
  return href(plan, page, { ...options, ...changes });
}

export function choose(changes) {
  location.hash = hrefWith(changes);
}
