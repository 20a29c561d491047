// The admin's page, with a tab for each thing to look after.

import { href } from "../../core/route.js";
import { heading, tabs } from "../../ui/blocks.js";
import audit from "./audit.js";
import logins from "./logins.js";
import plans from "./plans.js";
import subscriptions from "./subscriptions.js";

const TABS = [subscriptions, plans, logins, audit];

const tabOf = ({ options }) => TABS.find(({ id }) => id === options.tab) ?? TABS[0];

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
