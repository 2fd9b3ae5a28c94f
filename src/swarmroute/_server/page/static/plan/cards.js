// What floats over the map: the picked order, and the difference that the last move made.

import { button, fill, h, iconButton, warning } from "../dom.js";
import { act, events, go, session } from "../session.js";
import { difference } from "./difference.js";
import {
  choose,
  heldBecause,
  isLocked,
  nextNumber,
  selection,
  shownPlan,
  whereIs,
} from "./selection.js";

export function cards(signal) {
  const [order, last] = [
    h("section.card.order", { "aria-label": "The picked order" }),
    h("section.card.last", { role: "status" }),
  ];
  const showOrder = () => fill(order, selection.node !== null && orderCard(selection.node));
  const showLast = () => {
    const { difference: made, undo } = session.day;
    fill(
      last,
      made && [
        h(
          "header",
          h("b", undo.replace(/^move/, "Moved")),
          iconButton("close", "Dismiss", () => fill(last)),
        ),
        difference(made),
        button("Undo", () => act("POST", "/undo")),
      ],
    );
  };
  for (const kind of ["day", "selection"]) events.addEventListener(kind, showOrder, { signal });
  events.addEventListener("day", showLast, { signal });
  showOrder();
  return h("div.cards", order, last);
}

function orderCard(node) {
  const place = session.day.places[node];
  const { route, step } = whereIs(node);
  const reason = shownPlan()?.waiting.find((one) => one.node === node)?.reason;
  const held = session.day.plan && heldBecause(node);
  const cancel = button("Cancel order", () => act("POST", "/cancellations", { node }), "", {
    disabled: session.day.running || Boolean(session.day.proposal),
  });
  return [
    h(
      "header",
      h("b", place.name),
      iconButton("close", "Close", () => choose({})),
    ),
    [
      place.address,
      place.id !== place.name && `Order ${place.id}`,
      place.loads,
      place.window && `Window ${place.window}`,
      place.remarks,
    ].map((line) => line && h("p.hint", line)),
    route && h("p", `Route ${route.number}, stop ${step.number}, at ${step.time}`),
    [step?.alert, reason].map((text) => text && warning(text)),
    held && h("p.hint", held),
    place.pinned &&
      h(
        "p.hint",
        button("Correct its place", () => go("places"), "link"),
      ),
    h("div.actions", session.day.plan && !held && mover(node, route), !step?.past && cancel),
  ];
}

function mover(node, home) {
  const others = shownPlan().routes.filter((route) => route !== home && !isLocked(route));
  const menu = h(
    "select",
    { "aria-label": "Move to" },
    others.map((route) => h("option", { value: route.number }, `Route ${route.number}`)),
    h("option", { value: nextNumber() }, "New route"),
    home && h("option", { value: "" }, "No route"),
  );
  const move = () =>
    act("POST", "/moves", { stop: node, route: menu.value ? Number(menu.value) : null });
  return [button("Move to", move, "", { "data-key": "move" }), menu];
}
