// What the board and the crew's page both show.

import { h } from "../core/dom.js";
import { icon } from "../ui/icons.js";

export const brand = () =>
  h(
    "span.brand",
    h("img", { src: "/board/logo.svg", alt: "", width: 28, height: 28 }),
    h("span", "Headroom"),
  );

export const alarm = (headline, text) =>
  h("div.alarm", { role: "alert" }, icon("offline"), h("p", h("strong", headline), " ", text));

export const simulated = () =>
  h("aside.simulated", h("strong", "Simulated data."), " Not the status of any real hospital.");
