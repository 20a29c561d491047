// A roll call's log to follow live, and the day's forms to print.

import { h } from "../core/dom.js";
import { idOf, search } from "../core/fhir.js";
import { choose, href } from "../core/route.js";
import { atTime, day, localDate, longDay, now, relative, timeOfDay, zoneName } from "../core/time.js";
import {
  answerButtons,
  isIncomplete,
  isUnanswered,
  pollButtons,
  rollCallLines,
} from "../plan/duties.js";
import { button } from "../ui/actions.js";
import { card, empty, heading, table, tabs } from "../ui/blocks.js";
import { selectField, textField } from "../ui/fields.js";
import bedLog from "./logs/bed-log.js";
import dayLog from "./logs/day-log.js";
import { countOn, figuresAsked, responseTag, statusesOf } from "./logs/lines.js";
import { radioButton } from "./logs/radio.js";
import situationReports from "./logs/situation-reports.js";

/** Ten days of three a day. Older ones are in the day's log. */
const LISTED = 30;

const chosen = ({ options }, calls) => calls.find(({ id }) => id === options.call) ?? calls[0];

const oneCall = {
  id: "call",
  title: "Roll call",
  load: ({ plan }) =>
    search("Task", { plan: plan.id, code: "roll-call", _sort: "-authored-on", _count: LISTED }),
  view: (context, calls) =>
    calls.length
      ? log(context, chosen(context, calls))
      : card({ title: "Log" }, empty("No roll call has been held yet.", "clock")),
};

const formsOf = ({ plan }) =>
  [
    oneCall,
    dayLog,
    plan.choices.rollCall.augmentedBy && bedLog,
    plan.choices.situationReport && situationReports,
  ].filter(Boolean);

const formOf = (context) => formsOf(context).find(({ id }) => id === context.options.form) ?? oneCall;

export default {
  id: "roll-calls",
  title: "Roll calls",
  icon: "clipboard",
  shownTo: ({ plan }) => plan?.choices.rollCall,
  load: (context) => formOf(context).load(context),
  view(context, data) {
    const { plan, options } = context;
    const next = plan.situation.nextRollCall;
    const form = formOf(context);
    const link = (each) => [
      each.title,
      href(plan.id, "roll-calls", { form: each.id, day: options.day }),
      each === form,
    ];
    return [
      heading(
        "Roll calls",
        [plan.title, h("span.on-screen", ` · Next ${atTime(next)}, ${relative(next)}`)],
        radioButton(context),
        pollButtons(context),
        button("Print", () => print(), { icon: "print" }),
      ),
      h(
        "div.toolbar",
        tabs("Forms", formsOf(context).map(link)),
        form === oneCall ? callPicker(context, data) : dayPicker(options),
      ),
      form.view(context, data),
    ];
  },
};

function callPicker(context, calls) {
  const choices = calls.map(({ id, authoredOn }) => [
    id,
    `${day(authoredOn)}, ${timeOfDay(authoredOn)}`,
  ]);
  return (
    calls.length > 0 &&
    selectField("call", "Roll call", choices, {
      value: chosen(context, calls).id,
      onchange: (event) => choose({ call: event.currentTarget.value }),
    })
  );
}

const dayPicker = (options) =>
  textField("day", "Day", {
    type: "date",
    value: options.day ?? localDate(now()),
    min: "2000-01-01",
    max: localDate(now()),
    onchange: ({ currentTarget: field }) => field.checkValidity() && choose({ day: field.value }),
  });

function log(context, call) {
  const { plan, login, may } = context;
  const lines = rollCallLines(call);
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
        { title: "Response", cell: (line) => responseTag(line) },
        { title: "At", cell: (line) => line.at && timeOfDay(line.at) },
        { title: "Status", cell: (line) => statusesOf(plan, line) },
        ...figuresAsked(call).map(({ code, short }) => ({
          title: short,
          kind: "number",
          cell: (line) => countOn(line, code),
        })),
        { title: "Note", cell: (line) => line.note },
        followsUp && {
          title: "",
          kind: "act",
          cell: (line) =>
            isIncomplete(call, line) && [
              answerButtons(call, {
                text: "Log a phone answer",
                title: line.name,
                explanation: "Its present status is logged as its answer.",
                facility: line.id,
                given: { "by-phone": true },
                kind: "small",
              }),
              isUnanswered(line) &&
                answerButtons(call, {
                  text: "Log a radio answer",
                  title: line.name,
                  explanation: "Its present status is logged as its answer.",
                  facility: line.id,
                  given: { "by-phone": false },
                  kind: "small",
                }),
            ],
        },
      ],
    }),
  );
}
