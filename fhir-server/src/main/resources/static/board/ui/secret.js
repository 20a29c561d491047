// Shows a secret that the server gives only once.

import { h } from "../core/dom.js";
import { button, show } from "./actions.js";

export function showSecret(title, text, secret) {
  const field = h(
    "textarea.secret",
    { readonly: true, rows: 3, "aria-label": title, onfocus: () => field.select() },
    secret,
  );
  // Browsers offer the clipboard only over HTTPS and on loopback.
  const copy =
    navigator.clipboard &&
    button("Copy", () => navigator.clipboard.writeText(secret).then(() => "Copied."));
  const dialog = show(
    title,
    h("p.quiet", text),
    field,
    h(
      "div.actions",
      copy,
      button("Done", () => dialog.close(), { kind: "primary" }),
    ),
  );
}
