// Step 6: the routes as lists of stops, below the tray of orders that are on none.

import { button, count, fill, h, icon, warning } from "../dom.js";
import { events, session } from "../session.js";
import { lockButton } from "./lock.js";
import { canAdjust, choose, isLocked, selection, shownPlan, whereIs } from "./selection.js";

const MOST_FOUND = 8;
const MOST_WAITING = 300;

export function routeList(signal) {
  const [found, body] = [h("div.found"), h("div.routes")];
  const search = h("input", {
    type: "search",
    placeholder: "Find an order",
    "aria-label": "Find an order",
    oninput: () => find(search, found),
  });
  // A route whose facts are as before keeps its elements.
  let cards = new Map();
  const update = () => {
    const plan = shownPlan();
    const kept = cards;
    cards = new Map(
      (plan?.routes ?? []).map((route) => {
        const key = JSON.stringify([
          route,
          session.day.places_key,
          plan.now,
          isLocked(route),
          selection.unfolded.has(route.number),
          canAdjust(),
        ]);
        return [key, kept.get(key) ?? card(route)];
      }),
    );
    fill(body, plan && [plan.waiting.length > 0 && tray(plan), [...cards.values()], dropZones()]);
    markSelection(body);
    if (selection.reveal)
      (body.querySelector(".stop.picked") ?? body.querySelector(".route.picked"))?.scrollIntoView({
        block: "nearest",
      });
  };
  for (const kind of ["day", "selection"]) events.addEventListener(kind, update, { signal });
  update();
  return h(
    "div",
    search,
    found,
    body,
    h(
      "p.hint",
      { id: "how-to-move" },
      "Drag a stop to move it, here or in the timeline. By keyboard: Space picks it up, the arrows move it, and Enter puts it down.",
    ),
  );
}

/** Gives the class "picked" to the elements of the picked route and stop. */
export function markSelection(element) {
  for (const one of element.querySelectorAll(".picked")) one.classList.remove("picked");
  for (const one of element.querySelectorAll(
    `[data-route="${selection.route}"], [data-node="${selection.node}"]`,
  ))
    one.classList.add("picked");
}

export function badge(route) {
  return h("span.badge", { "--route": route.colour }, String(route.number));
}

function card(route) {
  const { number } = route;
  const [open, locked] = [selection.unfolded.has(number), isLocked(route)];
  const toggle = () => {
    selection.unfolded[open ? "delete" : "add"](number);
    choose({ route: open ? null : number });
  };
  return h(
    `section.route.${locked ? "locked" : ""}`,
    { "data-route": number, "--route": route.colour, "aria-label": `Route ${number}` },
    h(
      "header",
      button(
        [
          icon("unfold"),
          badge(route),
          h(
            "span.facts",
            h(
              "b",
              route.vehicle || `Route ${number}`,
              route.late > 0 && h("span.tag", `${route.late} late`),
              [locked && "locked", route.out && "out", route.delay].map(
                (tag) => tag && h("span.tag.calm", tag),
              ),
            ),
            h("span.hint", route.facts),
          ),
        ],
        toggle,
        "plain",
        { "aria-expanded": String(open), "data-key": `route ${number}` },
      ),
      h(
        "div.gauges",
        route.loads.map(({ text, share }) =>
          h(
            `span.gauge.${share > 1 ? "over" : ""}`,
            { "--share": Math.min(share, 1), title: "The most that is on board" },
            text,
          ),
        ),
      ),
      lockButton(route),
    ),
    route.broken.map(warning),
    open &&
      h(
        "ol",
        route.steps.map((step) => h("li", step.kind === "stop" ? stop(step, route) : pause(step))),
      ),
  );
}

function stop(step, route) {
  const place = session.day.places[step.node];
  return order(
    step.node,
    route.number,
    step.past ? "past" : "",
    { "data-index": step.index },
    h(
      "span.turn",
      step.past && step.end < shownPlan().now.time ? icon("good") : String(step.number),
    ),
    h(
      "span.who",
      h("b", place.name),
      h("span.hint", [place.address, place.loads].filter(Boolean).join(" · ")),
    ),
    h(
      "span.when",
      h("b", step.time),
      step.alert ? h("span.bad", step.alert) : h("span.hint", place.window),
    ),
  );
}

function order(node, route, look, attributes, ...children) {
  return button(
    [h("span.grip", icon("grip")), children],
    () => choose({ route, node }),
    `plain.stop.${look}`,
    {
      "data-node": node,
      "data-key": `stop ${node}`,
      "aria-describedby": "how-to-move",
      ...attributes,
    },
  );
}

function pause(step) {
  const reload = step.kind === "reload";
  return h(
    `div.pause.${step.past ? "past" : ""}`,
    { "data-index": reload && step.index },
    h("span", reload ? `Reload at ${session.day.places[step.node].name}` : "Break"),
    h("b", step.time),
  );
}

function tray({ waiting }) {
  const row = ({ node, reason }) =>
    h(
      "li",
      order(
        node,
        null,
        "",
        {},
        h("span.who", h("b", session.day.places[node].name), h("span.reason", reason)),
      ),
    );
  return h(
    "section.tray",
    { "data-drop": "tray", "aria-label": "On no route" },
    h("h2", icon("bad"), `${count(waiting.length, "order")} on no route`),
    h("ul", waiting.slice(0, MOST_WAITING).map(row)),
    waiting.length > MOST_WAITING &&
      h("p.hint", `The first ${MOST_WAITING} are listed. Find the others by name.`),
  );
}

function dropZones() {
  return h(
    "div.zones",
    h("div", { "data-drop": "new" }, "To a new route"),
    h("div", { "data-drop": "tray" }, "Off its route"),
  );
}

function find(search, found) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(search.value.trim());
  const matches = [...session.day.places.entries()].filter(
    ([, one]) =>
      wanted && !one.depot && plain(`${one.name} ${one.id} ${one.address}`).includes(wanted),
  );
  const row = ([node, place]) => {
    const { route, step } = whereIs(node);
    const reveal = () => {
      search.value = "";
      fill(found);
      choose({ route: route?.number, node, reveal: true });
      document.querySelector(".stop.picked")?.focus();
    };
    return button(
      [
        h("b", place.name),
        h("span.hint", route ? `route ${route.number} at ${step.time}` : "on no route"),
      ],
      reveal,
      "plain",
    );
  };
  fill(
    found,
    matches.slice(0, MOST_FOUND).map(row),
    wanted && !matches.length && h("p.hint", "No order has that in its name or address."),
  );
}
