// Sends a command to a plan, and says what came of it.

import { address, operate } from "../core/fhir.js";
import { exchange } from "../core/http.js";
import { toast } from "../ui/toasts.js";

/** Gives the words for a toast: `done`, unless the plan wants approvals first. */
export async function command(path, values, done) {
  const outcome = await operate(path, values);
  outcome.all("warning").forEach((warning) => toast(warning, "warn"));
  return outcome.result === "awaiting-approval"
    ? "Sent for approval. Nothing changes until it is granted."
    : done;
}

/** The same for a write that is answered with a resource, and so warns in its headers. */
export async function post(path, resource, done) {
  const { warnings } = await exchange("POST", address(path), resource);
  warnings.forEach((warning) => toast(warning, "warn"));
  return done;
}
