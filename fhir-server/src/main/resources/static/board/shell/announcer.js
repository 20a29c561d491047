// Reads out to a screen reader what a sighted user would notice changing.

function headlines(plan) {
  return [
    ...plan.facilities.map(({ name, effective }) => `${name} is ${effective}.`),
    ...plan.modes.map(({ display, stage }) => `${display} is ${stage}.`),
  ];
}

export function announceChanges(before, after) {
  if (!before || before.id !== after?.id) return;
  const known = new Set(headlines(before));
  const ended = before.modes.filter(
    (mode) => !after.modes.some((other) => other.code === mode.code),
  );
  const news = [
    ...headlines(after).filter((line) => !known.has(line)),
    ...ended.map((mode) => `${mode.display} is over.`),
  ];
  if (news.length) document.getElementById("announcer").textContent = news.join(" ");
}
