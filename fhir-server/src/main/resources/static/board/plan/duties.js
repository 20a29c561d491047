// Duties that are answered with a form, which is built from the Task's own questions.

import { code, codeOf, extensions, idOf } from "../core/fhir.js";
import { relative, when } from "../core/time.js";
import { label } from "../core/words.js";
import { STAY, askButton, button } from "../ui/actions.js";
import { item, tag } from "../ui/blocks.js";
import { fieldRow, numberField, oneOf, textField } from "../ui/fields.js";
import { command } from "./commands.js";

const YES_OR_NO = [
  ["true", "Yes"],
  ["false", "No"],
];

function questionsOf(task) {
  return (task.input ?? []).map((input) => ({
    name: codeOf(input.type),
    text: input.type.coding[0].display ?? input.type.text,
    type: input.valueCode,
    // A program may leave out a report's author, but a person knows their name.
    required: extensions(input, "answer-required")[0] || codeOf(input.type) === "completed-by",
  }));
}

function fields(questions) {
  const counts = questions.filter(({ type }) => type === "count");
  const other = ({ name, text, type, required }) =>
    type === "boolean"
      ? oneOf(name, text, YES_OR_NO, { required })
      : textField(name, text, { required });
  return [
    counts.length > 0 &&
      fieldRow(counts.map(({ name, text, required }) => numberField(name, text, { required }))),
    questions.filter(({ type }) => type !== "count").map(other),
  ];
}

/** The buttons that answer a Task. `given` holds answers that are not asked for. */
export function answerButtons(
  task,
  {
    text = "Answer",
    title = label(codeOf(task.code)),
    explanation = task.description,
    facility,
    given = {},
    kind = "primary",
    confirm = () => true,
  } = {},
) {
  const questions = questionsOf(task).filter(({ name }) => !(name in given));
  const send = (answers) =>
    command(
      `Task/${task.id}/$answer`,
      { ...answers, ...given, facility: code(facility) },
      "Your answer is recorded.",
    );
  const run = async (answers) => ((await confirm(answers)) ? send(answers) : STAY);
  const [only] = questions;
  if (!only) return button(text, () => send({}), { kind, about: title });
  if (questions.length === 1 && only.type === "boolean") {
    return YES_OR_NO.map(([value, word]) =>
      button(word, () => send({ [only.name]: value === "true" }), { about: only.text }),
    );
  }
  return askButton(
    text,
    { title, text: explanation, submit: "Send", look: { kind, about: title }, run },
    fields(questions),
  );
}

export function dutyItem(task, actions, more) {
  const due = task.restriction?.period?.end;
  const questions = questionsOf(task);
  return item({
    key: task.id,
    title: label(codeOf(task.code)),
    tags: codeOf(task.businessStatus) === "overdue" && tag("Overdue", "bad", "clock"),
    lines: [
      task.description,
      questions.length === 1 && !task.description.includes(questions[0].text) && questions[0].text,
      more,
      due && `Due ${when(due)}, ${relative(due)}`,
    ],
    actions,
  });
}

export const rollCallLines = (task) =>
  extensions(task, "roll-call-line").map((line) => ({
    ...line,
    id: idOf(line.facility),
    name: line.facility.display,
  }));

export const isUnanswered = (line) => !line.at;

/** An ED that has answered may still owe the bed figures of an augmented roll call. */
export function isIncomplete(task, line) {
  const figures = questionsOf(task).filter(({ type }) => type === "count");
  return isUnanswered(line) || (Boolean(line.status) && line.all("figure").length < figures.length);
}

/** Buttons to ask for bed figures, where the plan lets this login. */
export function pollButtons({ plan, may }) {
  const offer = (roles, text, operation, explanation, done) =>
    roles?.length > 0 &&
    may(...roles) &&
    askButton(text, {
      text: `${plan.title}: ${explanation}`,
      run: () => command(plan.path(operation), {}, done),
    });
  return [
    offer(
      plan?.choices.rollCall?.all("augmented-by"),
      "Add beds to the roll call",
      "$augment-roll-call",
      "every ED is asked for its bed figures at the open roll call, or else at the next one.",
      "The roll call will ask for beds.",
    ),
    offer(
      plan?.choices.bedPoll?.all("by"),
      "Start a bed poll",
      "$start-bed-poll",
      "every facility is asked for its bed figures now.",
      "The poll has begun.",
    ),
  ];
}
