// Step 7: orders that come and go, and below them replanning.

import { button, fill, h } from "../dom.js";
import { act, events, session } from "../session.js";
import { newOrderForm } from "./new-order.js";
import { replanning } from "./replan.js";

const MOST_NAMED = 5;

export function duringPanel(signal, map) {
  const [orders, adding] = [h("div.lines"), h("div")];
  const open = () =>
    fill(adding, newOrderForm(map, close, signal))
      .querySelector("input")
      .focus();
  const close = () => fill(adding, button("Add an order", open));
  const element = h("fieldset", h("h2", "Orders"), orders, adding);
  const update = () => {
    const { proposal, running, cancelled } = session.day;
    element.hidden = Boolean(proposal);
    element.disabled = running;
    fill(
      orders,
      waiting(),
      Object.entries(cancelled).map(restorable),
      h("p.hint", "To cancel an order, pick it on the map or in the routes."),
    );
  };
  events.addEventListener("day", update, { signal });
  close();
  update();
  return h("div", element, replanning(signal));
}

function waiting() {
  const names = (session.day.plan?.waiting ?? []).map(({ node }) => session.day.places[node].name);
  const more = names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : "";
  return (
    names.length > 0 &&
    h("p", h("b", "Waiting for a route: "), names.slice(0, MOST_NAMED).join(", ") + more)
  );
}

function restorable([id, name]) {
  const restore = () => act("POST", "/restorations", { id });
  return h(
    "p",
    h("b", "Cancelled: "),
    `${name} `,
    button("Restore", restore, "link", { "aria-label": `Restore ${name}` }),
  );
}
