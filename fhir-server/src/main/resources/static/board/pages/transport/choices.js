// The codes of arranged moves, with their words.

export const CARE_LEVELS = [
  ["bls", "Basic life support"],
  ["als", "Advanced life support"],
  ["critical-care", "Critical care"],
];

/** Lowest first. */
export const PRIORITIES = [
  ["routine", "Routine"],
  ["urgent", "Urgent"],
  ["asap", "As soon as possible"],
  ["stat", "At once"],
];

export const UNIT_KINDS = [
  ["specialty", "Specialty"],
  ["non-emergency", "Non-emergency"],
  ["911", "911 ambulance"],
  ["bus", "Ambulance bus"],
];

export const UNIT_STATUSES = [
  ["available", "Available"],
  ["out-of-service", "Out of service"],
  ["demobilized", "Demobilized"],
];

/** In the order that a crew reports them. */
export const PROGRESS = [
  ["en-route", "En route to pickup"],
  ["at-pickup", "At pickup"],
  ["transporting", "Transporting"],
  ["at-destination", "At destination"],
];

export const nameIn = (choices, code) => choices.find(([each]) => each === code)?.[1];

export const careName = (code) => nameIn(CARE_LEVELS, code);

export const facilityChoices = (plan) => plan.facilities.map(({ id, name }) => [id, name]);
