// Where a facility stands, in words.

import { when } from "../core/time.js";
import { details } from "../core/words.js";
import { tag } from "../ui/blocks.js";

export const overdueTag = (facility) => facility.overdue && tag("Update overdue", "bad", "clock");

export const assumedTag = (facility) => facility.assumed && tag("Open, assumed");

/** Every status that stands, less the normal one. */
export const standing = (plan, facility) =>
  [facility.declared, ...facility.all("service"), ...facility.all("also")].filter(
    (each) => each.status !== plan.choices.status.code,
  );

/** The server's reason, unless it does no more than name the declared status. */
export const reasonOf = (facility) =>
  facility.reason !== `${facility.declared.display}.` && facility.reason;

/** What the reason leaves out: expiry, services and planned outages. */
export function qualifiers(plan, facility) {
  return details(
    facility.declared.expires && `Ends ${when(facility.declared.expires)}`,
    facility.all("service").map((each) => `${plan.serviceName(each.service)}: ${each.display}`),
    standing(plan, facility)
      .filter((each) => each !== facility.declared && each.expires)
      .map((each) => `${each.display} ends ${when(each.expires)}`),
    facility
      .all("planned")
      .map((each) => `${plan.statusName(each.status)} planned from ${when(each.start)}`),
  );
}
