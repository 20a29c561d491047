// Sends a command to a plan, and says what came of it.

import { operate } from "../core/fhir.js";
import { toast } from "../ui/toasts.js";

/** Gives the words for a toast: `done`, unless the plan wants approvals first. */
export async function command(path, values, done) {
  const outcome = await operate(path, values);
  outcome.all("warning").forEach((warning) => toast(warning, "warn"));
  return outcome.result === "awaiting-approval"
    ? "Sent for approval. Nothing changes until it is granted."
    : done;
}
