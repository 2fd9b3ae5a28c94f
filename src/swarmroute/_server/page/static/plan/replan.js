// Vehicles that are late or out, replanning from a time, and the changes that it proposes.

import { button, fill, h } from "../dom.js";
import { box, errorSlot, form, numberIn } from "../forms.js";
import { act, change, events, session } from "../session.js";
import { difference } from "./difference.js";
import { badge } from "./list.js";
import { seconds } from "./search.js";

const MOST_CHANGES = 300;

export function replanning(signal) {
  const [proposal, vehicles] = [h("div"), h("div.vehicles")];
  const boxes = h(
    "fieldset",
    h("h2", "Vehicles"),
    vehicles,
    h("h2", "Replan"),
    box("now", "From what time", {
      placeholder: "such as 11:00",
      hint: "What the vehicles have done by then stays as it is.",
    }),
    h(
      "label.check",
      h("input", { type: "checkbox", name: "keep", checked: true }),
      "Change as little as possible",
    ),
    errorSlot(),
    h("button.primary", "Replan and show the changes"),
  );
  const replan = form("replan", (typed) => change("POST", "/replan", request(typed)), boxes);
  let shownVehicles;

  const update = () => {
    const { day } = session;
    replan.hidden = !day.plan || Boolean(day.proposal);
    boxes.disabled = day.running;
    fill(proposal, day.proposal && proposed(day.proposal));
    const key = JSON.stringify([
      day.plan?.now,
      day.plan?.routes.map((route) => [route.number, route.vehicle, route.delay, route.out]),
    ]);
    if (key !== shownVehicles)
      fill(vehicles, day.plan?.routes.filter((route) => !route.out).map(vehicle));
    shownVehicles = key;
  };
  events.addEventListener("day", update, { signal });
  update();
  return [proposal, replan];
}

function request(boxes) {
  const numbers = session.day.plan.routes
    .filter((route) => !route.out)
    .map((route) => route.number);
  return {
    now: boxes.now.value,
    keep: boxes.keep.checked,
    seconds: seconds(),
    delays: Object.fromEntries(
      numbers.map((number) => [number, numberIn(boxes[`late ${number}`]) ?? 0]),
    ),
    out: numbers.filter((number) => boxes[`out ${number}`].checked),
  };
}

function vehicle(route) {
  const { number } = route;
  return h(
    "div.vehicle",
    badge(route),
    h("span.who", route.vehicle || `Route ${number}`),
    h(
      "div.entry",
      h("input", {
        name: `late ${number}`,
        inputmode: "decimal",
        placeholder: "0",
        autocomplete: "off",
        "aria-label": `Minutes that route ${number} is late`,
      }),
      h("span.unit", "min late"),
    ),
    h(
      "label.check",
      h("input", {
        type: "checkbox",
        name: `out ${number}`,
        "aria-label": `Route ${number} is out`,
      }),
      "out",
    ),
    errorSlot(`late ${number}`),
  );
}

function proposed({ headline, difference: made, changes }) {
  return h(
    "section.proposal",
    { "aria-label": "Proposed changes" },
    h("h2", "Proposed changes"),
    h("p", headline),
    difference(made),
    h(
      "div.actions",
      button("Accept", () => act("POST", "/proposal"), "primary"),
      button("Discard", () => act("DELETE", "/proposal")),
    ),
    h(
      "ul.changes",
      changes
        .slice(0, MOST_CHANGES)
        .map(({ name, what, how }) => h("li", h("b", name), h("span.hint", `${what}: ${how}`))),
    ),
    changes.length > MOST_CHANGES && h("p.hint", `And ${changes.length - MOST_CHANGES} more.`),
  );
}
