// The plan clock and the plan's zone. The device's own date and zone are never trusted.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

let reading = { at: Date.now(), taken: performance.now(), frozen: false };
let zone = "UTC";
const formats = new Map();

export function setClock({ now: at, frozen }) {
  reading = { at: Date.parse(at), taken: performance.now(), frozen };
}

export function setZone(id) {
  zone = id;
}

export const now = () => reading.at + (reading.frozen ? 0 : performance.now() - reading.taken);

export const isFrozen = () => reading.frozen;

export const millis = (at) => new Date(at).getTime();

function formatter(options) {
  const key = zone + JSON.stringify(options);
  if (!formats.has(key)) {
    formats.set(
      key,
      new Intl.DateTimeFormat("en-US", { timeZone: zone, hourCycle: "h23", ...options }),
    );
  }
  return formats.get(key);
}

const TIME = { hour: "2-digit", minute: "2-digit" };

export const timeOfDay = (at) => formatter(TIME).format(millis(at));

export const exactTime = (at) => formatter({ ...TIME, second: "2-digit" }).format(millis(at));

export const day = (at) => formatter({ month: "short", day: "numeric" }).format(millis(at));

export const longDay = (at) => formatter({ dateStyle: "full" }).format(millis(at));

export const zoneName = (at = now()) =>
  formatter({ timeZoneName: "short" }).formatToParts(millis(at)).at(-1).value;

/** A time, with its day unless that is today. */
export const when = (at) =>
  localDate(at) === localDate(now()) ? timeOfDay(at) : `${day(at)}, ${timeOfDay(at)}`;

/** The same after a verb: "at 16:00", or "Jan 13 at 07:30". */
export const atTime = (at) =>
  `${localDate(at) === localDate(now()) ? "" : `${day(at)} `}at ${timeOfDay(at)}`;

/** A length of time in its two largest units. */
export function span(length) {
  const minutes = Math.floor(Math.abs(length) / MINUTE);
  const hours = Math.floor(minutes / 60);
  const pair = (big, unit, small, lesser) => `${big} ${unit}${small ? ` ${small} ${lesser}` : ""}`;
  if (hours >= 48) return pair(Math.floor(hours / 24), "d", hours % 24, "h");
  return hours ? pair(hours, "h", minutes % 60, "min") : `${minutes || "<1"} min`;
}

export const elapsed = (since) => span(Math.max(0, now() - millis(since)));

export const ago = (at) => (now() - millis(at) < MINUTE ? "just now" : `${elapsed(at)} ago`);

/** "in 5 min", or "5 min ago". */
export const relative = (at) =>
  millis(at) > now() ? `in ${span(millis(at) - now() + MINUTE - 1)}` : ago(at);

/** The time left as h:mm:ss. */
export function countdown(to) {
  const seconds = Math.max(0, Math.ceil((millis(to) - now()) / 1000));
  const two = (number) => String(Math.floor(number) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}

/** The wall-clock reading of an instant, as a datetime-local field writes it. */
export function localDateTime(at) {
  const fields = formatter({
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    ...TIME,
  }).formatToParts(millis(at));
  const {
    year,
    month,
    day: date,
    hour,
    minute,
  } = Object.fromEntries(fields.map(({ type, value }) => [type, value]));
  return `${year}-${month}-${date}T${hour}:${minute}`;
}

export const localDate = (at) => localDateTime(at).slice(0, 10);

/** The instant of a wall-clock reading. An hour that a clock change repeats is taken the first time. */
export function instantOf(local) {
  if (!local) return undefined;
  const naive = Date.parse(`${local}Z`);
  const offsetAt = (at) => Date.parse(`${localDateTime(at)}Z`) - at;
  const instant = [naive - DAY, naive + DAY]
    .map((near) => naive - offsetAt(near))
    .find((at) => localDateTime(at) === local);
  if (instant === undefined) {
    throw new Error(`The clocks skip ${local.replace("T", " ")} in ${zone}. Choose another time.`);
  }
  return new Date(instant).toISOString();
}
