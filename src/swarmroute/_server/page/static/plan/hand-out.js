// Step 9: sheets to print, and files to download.

import { fill, h, warning } from "../dom.js";
import { events, session } from "../session.js";

const FORMATS = {
  xlsx: "Drivers' sheets, as a workbook",
  html: "The report, with a view for drivers' phones",
  csv: "Every stop and figure, with commas",
  tsv: "The same, with tabs",
  png: "The map, as a picture",
  svg: "The map, as a drawing",
  geojson: "The routes, for a GIS",
  json: "The plan, for a program",
  sol: "The routes, as a benchmark's solution",
  "vroom.json": "The plan, as VROOM writes it",
};

export function handOutPanel(signal) {
  const element = h("div");
  const update = () => {
    const { id, plan, proposal, formats } = session.day;
    const address = (path) => `/api/days/${id}/${path}`;
    const paper = (path, label, look) =>
      h(`a.button.${look}`, { href: address(path), target: "_blank" }, label);
    const file = (path, label, suffix) =>
      h("li", h("a", { href: address(path), download: true }, label, h("span.hint", `.${suffix}`)));
    fill(
      element,
      !plan
        ? h("p.hint", "Plan the routes first.")
        : [
            proposal && warning("The proposed changes are not in these until you accept them."),
            !plan.feasible && warning(`This plan has ${plan.verdict}.`),
            h("h2", "Print"),
            h(
              "div.actions",
              paper("sheets", "Drivers' sheets", "primary"),
              paper("loading-list", "Loading list", ""),
            ),
            h("h2", "Download"),
            h(
              "ul.downloads",
              Object.entries(FORMATS).map(
                ([suffix, label]) =>
                  formats.includes(suffix) && file(`plan.${suffix}`, label, suffix),
              ),
              file("export", "The whole day, with its files", "zip"),
            ),
          ],
    );
  };
  events.addEventListener("day", update, { signal });
  update();
  return element;
}
