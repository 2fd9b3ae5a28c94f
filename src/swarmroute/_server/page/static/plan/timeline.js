// Each route's day from left to right. Its stops are dragged as those of the list are.

import { button, fill, h, icon } from "../dom.js";
import { events, session } from "../session.js";
import { badge, markSelection } from "./list.js";
import { choose, isLocked, selection, shownPlan } from "./selection.js";

export function timeline(signal) {
  const element = h("section.timeline", { "aria-label": "Timeline" });
  let lanes = new Map();
  const update = () => {
    const plan = shownPlan();
    element.hidden = !plan?.routes.length;
    if (element.hidden) return;
    const [first, last] = [plan.ticks[0].time, plan.ticks.at(-1).time];
    const share = (time) => Math.max(0, Math.min(1, ((time ?? last) - first) / (last - first)));
    const kept = lanes;
    lanes = new Map(
      plan.routes.map((route) => {
        const key = JSON.stringify([route, session.day.places_key, isLocked(route), first, last]);
        return [key, kept.get(key) ?? lane(route, share)];
      }),
    );
    const tick = (look, { time, label }) => h(`span.${look}`, { "--from": share(time) }, label);
    element.style.setProperty("--ticks", plan.ticks.length - 1);
    element.style.setProperty("--now", plan.now ? share(plan.now.time) : 0);
    fill(
      element,
      h(
        "div.axis",
        h(
          "div.track",
          plan.ticks.map((one) => tick("tick", one)),
          plan.now && tick("tick.now", plan.now),
        ),
      ),
      [...lanes.values()],
    );
    markSelection(element);
  };
  events.addEventListener("day", update, { signal });
  events.addEventListener(
    "selection",
    () => {
      markSelection(element);
      if (selection.route !== null)
        element.querySelector(".lane.picked")?.scrollIntoView({ block: "nearest" });
    },
    { signal },
  );
  update();
  return element;
}

function lane(route, share) {
  const span = (from, to) => ({ "--from": share(from), "--length": share(to) - share(from) });
  const block = (step) => {
    const place = session.day.places[step.node];
    const attributes = {
      ...span(step.start, step.end),
      "data-index": step.kind !== "break" && step.index,
    };
    if (step.kind !== "stop")
      return h(`span.block.${step.kind}`, { ...attributes, title: `${step.time} ${step.kind}` });
    const title = [step.time, place.name, step.alert].filter(Boolean).join(" · ");
    const onclick = () => choose({ route: route.number, node: step.node, reveal: true });
    return h(
      `span.block.${step.alert ? "late" : ""}.${step.past ? "past" : ""}`,
      { ...attributes, "data-node": step.node, title, onclick },
      step.alert && "!",
    );
  };
  const pick = () =>
    choose({ route: selection.route === route.number ? null : route.number, reveal: true });
  return h(
    "div.lane",
    { "data-route": route.number, "--route": route.colour },
    button([badge(route), isLocked(route) && icon("locked")], pick, "plain", {
      "aria-label": `Show route ${route.number}`,
      tabindex: -1,
    }),
    h("div.track", h("span.drive", span(route.departure, route.end)), route.steps.map(block)),
  );
}
