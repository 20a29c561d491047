// A page is `{ id, title, icon, shownTo(context), load(context), view(context, data) }`, and may have:
//   homeOf(context)          whether a login starts here
//   subject(context, data)   what its forms are about; when that changes they are cleared
//   gap                      the least milliseconds between live refreshes, if reading it is costly
//   wall(context)            whether it fills a wall screen

import admin from "./admin/page.js";
import ambulances from "./ambulances/page.js";
import approvals from "./approvals.js";
import dispatch from "./dispatch.js";
import hospital from "./hospital/page.js";
import placement from "./placement/page.js";
import incidents from "./incidents/page.js";
import region from "./region.js";
import rollCalls from "./roll-calls.js";
import rules from "./rules.js";
import scripts from "./scripts.js";
import directory from "./state/directory.js";
import imports from "./state/imports.js";
import state from "./state/page.js";
import reports from "./state/reports.js";
import transport from "./transport/page.js";

const PAGES = [
  region,
  hospital,
  dispatch,
  ambulances,
  placement,
  incidents,
  transport,
  approvals,
  rollCalls,
  state,
  directory,
  reports,
  imports,
  scripts,
  rules,
  admin,
];

export const pagesFor = (context) => PAGES.filter((page) => page.shownTo(context));
