// The log of a roll call, to follow live and to print.

import { h } from "../core/dom.js";
import { codeOf, idOf, search } from "../core/fhir.js";
import { choose } from "../core/route.js";
import { atTime, day, longDay, relative, timeOfDay, zoneName } from "../core/time.js";
import { USUAL_FIGURES } from "../plan/beds.js";
import {
  answerButtons,
  isIncomplete,
  isUnanswered,
  pollButtons,
  rollCallLines,
} from "../plan/duties.js";
import { button } from "../ui/actions.js";
import { card, empty, heading, table, tag } from "../ui/blocks.js";
import { selectField } from "../ui/fields.js";

/** Ten days of three a day. Older logs are in the API. */
const LISTED = 30;

const RESPONSES = {
  awaited: ["Awaited", "info", "clock"],
  answered: ["Answered", "good", "check"],
  silent: ["No answer", "bad", "alert"],
  late: ["Answered late", "warn", "clock"],
  phoned: ["Reached by phone", "warn", "check"],
};

export default {
  id: "roll-calls",
  title: "Roll calls",
  icon: "clipboard",
  shownTo: ({ plan }) => plan?.choices.rollCall,
  load: ({ plan }) =>
    search("Task", { plan: plan.id, code: "roll-call", _sort: "-authored-on", _count: LISTED }),
  view(context, calls) {
    const { plan, options } = context;
    const next = plan.situation.nextRollCall;
    const call = calls.find(({ id }) => id === options.call) ?? calls[0];
    const choices = calls.map(({ id, authoredOn }) => [
      id,
      `${day(authoredOn)}, ${timeOfDay(authoredOn)}`,
    ]);
    return [
      heading(
        "Roll-call log",
        `${plan.title} · Next ${atTime(next)}, ${relative(next)}`,
        call &&
          selectField("call", "Roll call", choices, {
            value: call.id,
            onchange: (event) => choose({ call: event.currentTarget.value }),
          }),
        pollButtons(context),
        call && button("Print", () => print(), { icon: "print" }),
      ),
      call
        ? log(context, call)
        : card({ title: "Log" }, empty("No roll call has been held yet.", "clock")),
    ];
  },
};

function log({ plan, login, may }, call) {
  const lines = rollCallLines(call);
  const figures = (call.input ?? [])
    .filter((input) => input.valueCode === "count")
    .map((input) => ({ code: codeOf(input.type), text: input.type.text }));
  const followsUp =
    call.status === "requested" && (may("dispatcher") || login.facilities.includes(idOf(call.for)));
  const answered = lines.filter((line) => !isUnanswered(line)).length;
  return card(
    {
      title: `${longDay(call.authoredOn)}, ${timeOfDay(call.authoredOn)} ${zoneName(call.authoredOn)}`,
      aside: h("span.quiet", `Host: ${call.for?.display ?? "Dispatch"} · ${answered} of ${lines.length} answered`),
    },
    table({
      rows: lines,
      key: (line) => line.id,
      columns: [
        { title: "Facility", cell: (line) => line.name },
        { title: "Response", cell: (line) => tag(...RESPONSES[line.response]) },
        { title: "At", cell: (line) => line.at && timeOfDay(line.at) },
        { title: "Status", cell: (line) => line.status && plan.statusName(line.status) },
        ...figures.map(({ code, text }) => ({
          title: USUAL_FIGURES.find((figure) => figure.code === code)?.short ?? text,
          kind: "number",
          cell: (line) => line.all("figure").find((figure) => figure.code === code)?.value,
        })),
        { title: "Note", cell: (line) => line.note },
        followsUp && {
          title: "",
          kind: "act",
          cell: (line) =>
            isIncomplete(call, line) &&
            answerButtons(call, {
              text: "Log a phone answer",
              title: line.name,
              facility: line.id,
              given: { "by-phone": true },
              kind: "small",
            }),
        },
      ],
    }),
  );
}
