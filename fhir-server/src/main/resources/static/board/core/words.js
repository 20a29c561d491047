// Small pieces of English.

/** A code as a label, for when the server gives no display. */
export const label = (code = "") =>
  code.charAt(0).toUpperCase() + code.slice(1).replaceAll("-", " ");

export const number = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 1 });

export const count = (many, one, several = `${one}s`) =>
  `${number(many)} ${many === 1 ? one : several}`;

export const list = (items) => new Intl.ListFormat("en-US").format(items);

/** The given pieces of a line of details. */
export const details = (...pieces) => pieces.flat().filter(Boolean).join(" · ");

/** The roles that the server knows by itself. A plan may name approvers besides these. */
export const BUILT_IN_ROLES = [
  "hospital",
  "ems",
  "dispatcher",
  "coordinator",
  "health-department",
  "exchange",
  "admin",
];
