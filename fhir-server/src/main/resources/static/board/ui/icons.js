// Line icons on a 24-unit grid. They only ever stand beside words, so screen readers skip them.

import { svg } from "../core/dom.js";

const CIRCLE = "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0";

const PATHS = {
  alert: "M12 3.5 21.5 20h-19zM12 10v4.5M12 17.4v.1",
  ambulance:
    "M4.5 17H2V6h12l5.5 5 2.5 1v5h-2.5M9.5 17h5M9.5 17.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M19.5 17.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M9 8.5v4M7 10.5h4",
  bell: "M4.5 17h15l-1.5-2.5V10a6 6 0 0 0-12 0v4.5zM10 20.5h4",
  book: "M12 6c-2-1.5-5-2-9-2v14c4 0 7 .5 9 2 2-1.5 5-2 9-2V4c-4 0-7 .5-9 2v14",
  chart: "M4 4v16h16M8 15l4-5 3 3 5-6",
  check: "m5 12.5 4.5 4.5L19 7.5",
  clipboard: "M9 5H5v16h14V5h-4M9 3h6v4H9zM9 12h6M9 16h4",
  clock: `${CIRCLE}M12 7v5l3 2`,
  close: "M6 6l12 12M18 6 6 18",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  grid: "M4 4h7v7H4zM13 4h7v7h-7zM4 13h7v7H4zM13 13h7v7h-7z",
  hospital: "M5 21V4h14v17M3 21h18M12 7.5v5M9.5 10h5M10 21v-4h4v4",
  info: `${CIRCLE}M12 11v5.5M12 7.7v.1`,
  offline:
    "M3 3l18 18M2.5 9a14 14 0 0 1 3.5-2.4M11 5a14 14 0 0 1 10.5 4M6 13a9 9 0 0 1 4-2.2M16 11.5l2 1.5M9.5 16.5a4 4 0 0 1 5 0M12 20v.1",
  phone: "M5 4h4l1.5 4.5-2 1.5a11 11 0 0 0 5.5 5.5l1.5-2L20 15v4l-1 1C11 20 4 13 4 5z",
  pin: "M12 21c-4-4-7-7.5-7-11a7 7 0 0 1 14 0c0 3.5-3 7-7 11zM14 10a2 2 0 1 1-4 0 2 2 0 0 1 4 0",
  plus: "M12 5v14M5 12h14",
  print: "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
  radio:
    "M12 12v9M13.5 10.5a1.5 1.5 0 1 1-3 0 1.5 1.5 0 0 1 3 0M8 14a5.5 5.5 0 0 1 0-7M16 7a5.5 5.5 0 0 1 0 7M5 17a10 10 0 0 1 0-13M19 4a10 10 0 0 1 0 13",
  route:
    "M8 18.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M21 5.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M8 18.5h9a3.25 3.25 0 0 0 0-6.5H7a3.25 3.25 0 0 1 0-6.5h9",
  screen: "M3 4h18v12H3zM8 20h8M12 16v4",
  settings:
    "M4 7h9M17 7h3M4 17h3M11 17h9M17 7a2 2 0 1 1-4 0 2 2 0 0 1 4 0M11 17a2 2 0 1 1-4 0 2 2 0 0 1 4 0",
  shield: "M12 3 4.5 6v6c0 4.5 3 7.5 7.5 9 4.5-1.5 7.5-4.5 7.5-9V6zM9 12l2.2 2.2L15 10",
  upload: "M12 16V5M7 9l5-5 5 5M5 20h14",
  user: "M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0M4.5 20.5a7.5 6 0 0 1 15 0",
};

export const icon = (name) =>
  svg("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
