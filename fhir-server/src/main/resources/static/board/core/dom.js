// The only place that makes DOM nodes. Strings become text nodes, so data can never become markup.

const SVG = "http://www.w3.org/2000/svg";

/** Set by the user or by a request in flight, not by a view, so a patch leaves them alone. */
const UNMANAGED = new Set(["open", "aria-busy"]);

const handlers = new WeakMap();

/** An element from "tag.class.class", optional attributes, and children. Falsy children are dropped. */
export const h = (name, ...rest) => build((tag) => document.createElement(tag), name, rest);

/** The same for SVG. */
export const svg = (name, ...rest) =>
  build((tag) => document.createElementNS(SVG, tag), name, rest);

function build(create, name, rest) {
  const [tag, ...classes] = name.split(".");
  const { class: more, key, ...attributes } = rest[0]?.constructor === Object ? rest.shift() : {};
  const element = create(tag);
  const listeners = {};
  const className = [...classes, more].filter(Boolean).join(" ");
  const all = { class: className || undefined, "data-key": key, ...attributes };
  for (const [attribute, value] of Object.entries(all)) {
    if (attribute.startsWith("on")) {
      listeners[attribute.slice(2)] = value;
    } else if (value !== undefined && value !== null && value !== false) {
      element.setAttribute(attribute, value === true ? "" : value);
    }
  }
  listen(element, listeners);
  element.append(...nodes(rest));
  return element;
}

function nodes(children) {
  return [children]
    .flat(Infinity)
    .filter((child) => child || child === 0)
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

function listen(element, listeners) {
  handlers.set(element, listeners);
  Object.keys(listeners).forEach((type) => element.addEventListener(type, dispatch));
}

function dispatch(event) {
  handlers.get(event.currentTarget)[event.type]?.(event);
}

/**
 * Makes the parent's children match a new view, changing only what differs. Nodes that stay keep
 * their focus, selection and typed input. Siblings that may come, go or move need a `key`, and the
 * content of a `data-keep` element is left alone. Handlers must use `event.currentTarget`, since the
 * element that they were built with may be thrown away.
 */
export function patch(parent, view) {
  const focused = document.activeElement;
  patchChildren(parent, nodes(view));
  if (focused !== document.activeElement && focused?.isConnected) {
    focused.focus({ preventScroll: true });
  }
}

const identity = (node) => `${node.nodeName} ${node.dataset?.key ?? node.classList?.[0] ?? ""}`;

function patchChildren(parent, wanted) {
  const spare = new Map();
  for (const node of parent.childNodes) {
    spare.set(identity(node), [...(spare.get(identity(node)) ?? []), node]);
  }
  const kept = wanted.map((node) => {
    const old = spare.get(identity(node))?.shift();
    return old ? patchNode(old, node) : node;
  });
  [...spare.values()].flat().forEach((node) => node.remove());
  kept.forEach((node, index) => {
    if (parent.childNodes[index] !== node) {
      parent.insertBefore(node, parent.childNodes[index] ?? null);
    }
  });
}

function patchNode(old, next) {
  if (old.nodeType === Node.TEXT_NODE) {
    if (old.data !== next.data) old.data = next.data;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name) && !UNMANAGED.has(name)) old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value && !UNMANAGED.has(name)) old.setAttribute(name, value);
  }
  listen(old, handlers.get(next));
  if (!next.hasAttribute("data-keep")) patchChildren(old, [...next.childNodes]);
  return old;
}
