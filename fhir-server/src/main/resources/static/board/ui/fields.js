// Labelled form fields. Options are the input's own attributes, and a `hint`.

import { h } from "../core/dom.js";
import { zoneName } from "../core/time.js";

/** The longest text that the API stores. */
const LONGEST_TEXT = 1000;

function labelled(name, title, hint, control) {
  return h(
    "label.field",
    { key: name },
    h(
      "span.field-name",
      title,
      control.required && h("span.needed", { "aria-hidden": "true" }, "required"),
    ),
    control,
    hint && h("small", hint),
  );
}

export function textField(name, title, { hint, ...options } = {}) {
  return labelled(
    name,
    title,
    hint,
    h("input", { name, type: "text", maxlength: LONGEST_TEXT, autocomplete: "off", ...options }),
  );
}

export function longTextField(name, title, { hint, ...options } = {}) {
  return labelled(
    name,
    title,
    hint,
    h("textarea", { name, rows: 4, maxlength: LONGEST_TEXT, ...options }),
  );
}

export function numberField(name, title, { hint, ...options } = {}) {
  return labelled(
    name,
    title,
    hint,
    h("input", {
      name,
      type: "number",
      min: 0,
      inputmode: options.step ? undefined : "numeric",
      ...options,
    }),
  );
}

/** A wall-clock time in the plan's zone; `instantOf` reads its value. */
export function timeField(name, title, { hint, ...options } = {}) {
  return labelled(
    name,
    `${title} (${zoneName()})`,
    hint,
    h("input", { name, type: "datetime-local", ...options }),
  );
}

export function fileField(name, title, { hint, ...options } = {}) {
  return labelled(
    name,
    title,
    hint,
    h("input", { name, type: "file", required: true, ...options }),
  );
}

/** Choices are `[value, text]`. `blank` is the text of a first choice that has no value. */
export function selectField(name, title, choices, { hint, blank, value, ...options } = {}) {
  const all = blank ? [["", blank], ...choices] : choices;
  const option = ([choice, text]) =>
    h("option", { key: choice, value: choice, selected: choice === value }, text);
  return labelled(name, title, hint, h("select", { name, ...options }, all.map(option)));
}

function chips(name, title, choices, attributes) {
  const chip = ([value, text]) =>
    h("label.chip", { key: value }, h("input", { name, value, ...attributes(value) }), text);
  return h(
    "fieldset.field",
    { key: name },
    h("legend.field-name", title),
    h("div.chips", choices.map(chip)),
  );
}

export function oneOf(name, title, choices, { value, required } = {}) {
  return chips(name, title, choices, (choice) => ({
    type: "radio",
    required,
    checked: choice === value,
  }));
}

export const anyOf = (name, title, choices) =>
  chips(name, title, choices, () => ({ type: "checkbox", "data-many": true }));

export function checkField(name, title, options = {}) {
  return h("label.check", { key: name }, h("input", { name, type: "checkbox", ...options }), title);
}

export const fieldRow = (...fields) => h("div.field-row", fields);

/** Fields that few need, folded away. */
export const moreFields = (title, ...fields) =>
  h("details.more", { key: title }, h("summary", title), h("div.form", fields));

/** A form's values by name: numbers, booleans, arrays, files and trimmed text. Blanks are absent. */
export function valuesOf(form) {
  const values = {};
  for (const control of form.querySelectorAll("[name]")) {
    const { name, type, value, checked } = control;
    if (control.hasAttribute("data-many")) {
      values[name] = [...(values[name] ?? []), ...(checked ? [value] : [])];
    } else if (type === "checkbox") {
      values[name] = checked;
    } else if (type === "file") {
      values[name] = control.files[0];
    } else if (value.trim() && (type !== "radio" || checked)) {
      values[name] = type === "number" ? Number(value) : type === "password" ? value : value.trim();
    }
  }
  return values;
}
