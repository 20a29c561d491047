// What waits for somebody's approval.

import { code, idOf, searchAll } from "../core/fhir.js";
import { ago } from "../core/time.js";
import { details, list } from "../core/words.js";
import { askButton, button } from "../ui/actions.js";
import { card, item, items, tag } from "../ui/blocks.js";
import { textField } from "../ui/fields.js";
import { command } from "./commands.js";

export const readApprovals = (plan) =>
  searchAll("Task", { plan: plan.id, code: "approval", status: "requested", _sort: "authored-on" });

/** `about` gives what to show of the run or mission with an id. */
export function approvalsCard(context, tasks, about = () => undefined) {
  const mine = (task) => context.holds(task.owner?.identifier?.value);
  const ordered = [...tasks.filter(mine), ...tasks.filter((task) => !mine(task))];
  return card(
    { title: "Approvals", tally: tasks.length },
    items(
      ordered.map((task) => approval(task, mine(task), about(idOf(task.focus)))),
      "Nothing waits for approval.",
    ),
  );
}

function approval(task, mine, more) {
  const decide = (text, operation, done, kind) =>
    askButton(
      text,
      {
        text: task.description,
        kind,
        look: { kind: kind === "primary" && kind, about: task.description },
        run: ({ note }) => command(`Task/${task.id}/${operation}`, { note }, done),
      },
      textField("note", "Note for the record"),
    );
  return item({
    key: task.id,
    title: task.description,
    lines: [`Asked of ${task.owner.display} ${ago(task.authoredOn)}`, more],
    actions: mine
      ? [
          decide("Refuse", "$reject", "Refused.", "danger"),
          decide("Approve", "$approve", "Approved.", "primary"),
        ]
      : tag("Waiting", "warn", "clock"),
  });
}

/** Requests that wait for approvals, which whoever made them may take back. */
export function pendingCard({ plan, login, has }) {
  const names = (roles) => list(roles.map(plan.roleName));
  const withdraw = ({ id, description }) =>
    button("Withdraw", () => command(plan.path("$withdraw"), { pending: code(id) }, "Withdrawn."), {
      about: description,
    });
  const entry = (request) =>
    item({
      key: request.id,
      title: request.description,
      lines: [
        `From ${request.requestedBy}, ${ago(request.requested)}`,
        details(
          request.approved && `Approved by ${names(request.all("approved"))}`,
          `Waits for ${names(request.all("missing"))}`,
        ),
      ],
      actions: (request.requestedBy === login.id || has("admin")) && withdraw(request),
    });
  const pending = plan.situation.all("pending");
  return (
    pending.length > 0 &&
    card({ title: "Requests under way", tally: pending.length }, items(pending.map(entry)))
  );
}
