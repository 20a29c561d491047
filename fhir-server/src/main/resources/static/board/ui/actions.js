// Buttons, forms and dialogs. An action that returns text has it shown as a toast, and one that
// throws has the reason shown where the user is looking. Either way the page is then read again.

import { h, patch } from "../core/dom.js";
import { plain } from "../core/plain.js";
import { callout } from "./blocks.js";
import { valuesOf } from "./fields.js";
import { icon } from "./icons.js";
import { toast } from "./toasts.js";

/** What an action returns to keep its dialog open and its fields as they are. */
export const STAY = Symbol("stay");

/** Runs one action at a time for an element, so that a double tap sends one request. */
async function perform(element, action, onSuccess, onFailure) {
  if (element.hasAttribute("aria-busy")) return;
  element.setAttribute("aria-busy", "true");
  try {
    const result = await action();
    if (typeof result === "string") toast(result);
    if (result !== STAY) onSuccess?.();
  } catch (failure) {
    onFailure(failure);
  } finally {
    element.removeAttribute("aria-busy");
    dispatchEvent(new Event("acted"));
  }
}

/**
 * Kinds: primary, danger, or none. `about` completes the name for those who cannot see the row.
 * @type {(text: string, action: Function, look?: {kind?: unknown, icon?: string, about?: string}) => HTMLElement}
 */
export function button(text, action, { kind, icon: name, about } = {}) {
  const onclick = (event) =>
    perform(event.currentTarget, action, undefined, (failure) => toast(failure.message, "bad"));
  return h(
    "button.button",
    { type: "button", key: text, class: kind, "aria-label": about && `${text}: ${about}`, onclick },
    name && icon(name),
    text,
  );
}

export const problem = (failure) =>
  callout(
    "bad",
    (failure.reasons ?? [failure.message]).map((reason) => h("p", plain(reason))),
  );

/** `run` gets the values by name. Unless `keep` is set, the fields are cleared when it succeeds. */
export function form({ key, submit, kind = "primary", run, keep, extra, onDone }, ...fields) {
  const onsubmit = (event) => {
    event.preventDefault();
    const element = event.currentTarget;
    const slot = element.querySelector(".form-problem");
    patch(slot, []);
    perform(
      element,
      () => run(valuesOf(element), element),
      () => (keep ? undefined : (onDone ?? (() => element.reset()))()),
      (failure) => {
        patch(slot, problem(failure));
        slot.scrollIntoView({ block: "nearest" });
      },
    );
  };
  return h(
    "form.form",
    { key, onsubmit },
    fields,
    h("div.form-problem", { "data-keep": true, role: "alert" }),
    h("div.actions", extra, h("button.button", { type: "submit", class: kind }, submit)),
  );
}

/** A modal dialog. It stands outside the live page, so no refresh can touch it. */
export function show(title, ...content) {
  const dialog = h(
    "dialog",
    { "aria-label": title, onclose: () => dialog.remove() },
    h("h2", title),
    content,
    h(
      "button.bare.dismiss",
      { type: "button", "aria-label": "Close", onclick: () => dialog.close() },
      icon("close"),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A dialog that asks for some values, or only for confirmation, and then runs an action. */
export function ask({ title, text, submit, kind, run }, ...fields) {
  const close = () => dialog.close();
  const cancel = h("button.button", { type: "button", onclick: close }, "Cancel");
  const dialog = show(
    title,
    text && h("p.quiet", text),
    form({ submit, kind, run, extra: cancel, onDone: close }, fields),
  );
  return dialog;
}

/** A button that opens such a dialog. */
export function askButton(text, { look, ...question }, ...fields) {
  return button(text, () => void ask({ title: text, submit: text, ...question }, fields), look);
}

export function closeDialogs() {
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
}
