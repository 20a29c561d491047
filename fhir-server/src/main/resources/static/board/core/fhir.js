// The FHIR API, and plain objects from its Parameters and complex extensions.

import { json } from "./http.js";

export const H = "https://headroom.example/fhir";

/** The address of a path under the FHIR base. Blank values are left out, and arrays repeat. */
export function address(path, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values]
      .flat()
      .filter(isGiven)
      .map((value) => [name, value]),
  );
  return `/fhir/${path}${pairs.length ? `?${new URLSearchParams(pairs)}` : ""}`;
}

export const isGiven = (value) => value !== undefined && value !== null && value !== "";

export const read = (path, query) => json("GET", address(path, query));

export const create = (resource) => json("POST", address(resource.resourceType), resource);

export const resourcesOf = (bundle) => (bundle.entry ?? []).map((entry) => entry.resource);

/** One page of a search. */
export const search = async (type, query) => resourcesOf(await read(type, query));

/** Every match of a search. Work that is owed must never fall off the end of a page. */
export async function searchAll(type, query) {
  const found = new Map();
  for (let offset = 0; ;) {
    const bundle = await read(type, { ...query, _count: 200, _offset: offset || undefined });
    const page = resourcesOf(bundle);
    page.forEach((resource) => found.set(resource.id, resource));
    offset += page.length;
    if (!page.length || !hasNextPage(bundle)) return [...found.values()];
  }
}

export const hasNextPage = (bundle) =>
  Boolean(bundle.link?.some((link) => link.relation === "next"));

/** Calls an operation that changes nothing. */
export const query = async (path, values) => parts(await read(path, values));

/** Calls an operation with named values, and reads its Parameters. */
export async function operate(path, values = {}) {
  return parts(await json("POST", address(path), parameters(values)));
}

/** Strings, whole numbers, booleans and resources are typed by themselves; `typed` marks the rest. */
export function parameters(values) {
  const parameter = Object.entries(values).flatMap(([name, each]) =>
    [each]
      .flat()
      .filter(isGiven)
      .map((value) => ({ name, ...element(value) })),
  );
  return { resourceType: "Parameters", ...(parameter.length && { parameter }) };
}

export const typed = (type, value) => (isGiven(value) ? { [`value${type}`]: value } : undefined);

export const code = (value) => typed("Code", value);

function element(value) {
  if (typeof value === "object") return value.resourceType ? { resource: value } : value;
  return typed({ string: "String", number: "Integer", boolean: "Boolean" }[typeof value], value);
}

/**
 * Parameters, or a complex extension, as an object: `last-report` becomes `.lastReport`, which holds
 * the first value, and `.all("group")` gives every value of a part that repeats.
 */
export function parts(holder) {
  const entries = (holder?.parameter ?? holder?.part ?? holder?.extension ?? []).map((part) => [
    part.name ?? part.url,
    valueOf(part) ?? part.resource ?? parts(part),
  ]);
  const result = {
    all: (name) => entries.filter(([key]) => key === name).map(([, value]) => value),
  };
  for (const [name, value] of entries) {
    result[name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())] ??= value;
  }
  return result;
}

/** The value[x] of an element. */
const valueOf = (holder) => Object.entries(holder).find(([name]) => name.startsWith("value"))?.[1];

/** Each of Headroom's extensions of this name: its value, or its parts. */
export function extensions(resource, name) {
  return (resource.extension ?? [])
    .filter((each) => each.url === `${H}/StructureDefinition/${name}`)
    .map((each) => valueOf(each) ?? parts(each));
}

export const concept = (system, value) => ({
  coding: [{ system: `${H}/CodeSystem/${system}`, code: value }],
});

export const codeOf = (codeable) => codeable?.coding?.[0]?.code;

export const idOf = (reference) => reference?.reference?.split("/")[1];

/** An identifier that makes a resend harmless. `crypto.randomUUID` is missing on plain HTTP. */
export function uniqueIdentifier() {
  const bytes = [...crypto.getRandomValues(new Uint8Array(16))];
  return {
    system: `${H}/sid/board`,
    value: bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(""),
  };
}
