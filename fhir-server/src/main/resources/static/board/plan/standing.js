// Where a facility stands, in words.

import { when } from "../core/time.js";
import { details } from "../core/words.js";
import { tag } from "../ui/blocks.js";

export const overdueTag = (facility) => facility.overdue && tag("Update overdue", "bad", "clock");

/** The server's reason, unless it does no more than name the declared status. */
export const reasonOf = (facility) =>
  facility.reason !== `${facility.declared.display}.` && facility.reason;

/** What the reason leaves out: expiry, services and planned outages. */
export function qualifiers(plan, facility) {
  return details(
    facility.declared.expires && `Ends ${when(facility.declared.expires)}`,
    facility.all("service").map((each) => `${plan.serviceName(each.service)}: ${each.display}`),
    facility
      .all("planned")
      .map((each) => `${plan.statusName(each.status)} planned from ${when(each.start)}`),
  );
}
