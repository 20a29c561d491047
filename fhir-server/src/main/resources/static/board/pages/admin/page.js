// The admin's page, with a tab for each thing to look after.

import { href } from "../../core/route.js";
import { heading, tabs } from "../../ui/blocks.js";
import audit from "./audit.js";
import firstDay from "./first-day.js";
import logins from "./logins.js";
import plans from "./plans.js";
import subscriptions from "./subscriptions.js";

const TABS = [subscriptions, plans, logins, audit, firstDay];

const tabOf = ({ plan, options }) =>
  TABS.find(({ id }) => id === options.tab) ?? (plan ? TABS[0] : firstDay);

export default {
  id: "admin",
  title: "Admin",
  icon: "settings",
  gap: 2_000,
  shownTo: ({ has }) => has("admin"),
  homeOf: ({ plan }) => !plan,
  load: (context) => tabOf(context).load(context),
  view(context, data) {
    const link = (tab) => [
      tab.title,
      href(context.plan?.id, "admin", { tab: tab.id }),
      tab === tabOf(context),
    ];
    return [
      heading("Admin", undefined, tabs("Admin sections", TABS.map(link))),
      tabOf(context).view(context, data),
    ];
  },
};
