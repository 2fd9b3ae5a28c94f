// An order in the hand, by pointer or by keyboard: where it would go, and what that would change.

import { fill, h, warning } from "../dom.js";
import { act, look, session } from "../session.js";
import { difference } from "./difference.js";
import { shownPlan, whereIs } from "./selection.js";

/** A target is { route, position }: a route's number or null, and a place in it or null for the best. */
export class Carry {
  #answers = new Map();
  #asking = false;
  #beside = [0, 0];
  #figures = h("div");

  constructor(node) {
    const { route, step } = whereIs(node);
    this.node = node;
    this.home = { route: route?.number ?? null, position: step?.index ?? null };
    this.revision = session.day.revision;
    this.target = null;
    this.card = h(
      "div.carried",
      { role: "status" },
      h("b", session.day.places[node].name),
      this.#figures,
    );
    this.marker = h("div.marker", { hidden: true });
    document.body.append(this.card, this.marker);
    document.body.classList.add("carrying");
    for (const one of document.querySelectorAll(`[data-node="${node}"]`))
      one.classList.add("lifted");
    this.#show();
  }

  /** The position before the entry with this index, once the order has left its own. */
  before(route, index) {
    return {
      route,
      position: route === this.home.route && index > this.home.position ? index - 1 : index,
    };
  }

  /** `box` is the rectangle to mark. */
  aim(target, box) {
    this.marker.hidden = !box;
    for (const side of box ? ["left", "top", "width", "height"] : [])
      this.marker.style[side] = `${box[side]}px`;
    if (JSON.stringify(target) === JSON.stringify(this.target)) return;
    this.target = target;
    this.#show();
    this.#ask();
  }

  /** Puts the card beside a point, and inside the window. */
  follow(x, y) {
    this.#beside = [x, y];
    const { offsetWidth: width, offsetHeight: height } = this.card;
    const left = x + 24 + width < innerWidth ? x + 24 : x - 24 - width;
    const top = y + 260 < innerHeight ? y + 16 : y - 24 - height;
    this.card.style.translate = `${Math.max(8, left)}px ${Math.max(8, Math.min(top, innerHeight - height - 8))}px`;
  }

  async drop() {
    const move = this.#move();
    this.cancel();
    if (move && this.revision === session.day.revision) await act("POST", "/moves", move);
  }

  cancel() {
    this.target = null;
    this.card.remove();
    this.marker.remove();
    document.body.classList.remove("carrying");
    for (const one of document.querySelectorAll(".lifted")) one.classList.remove("lifted");
  }

  #move() {
    const stays = !this.target || JSON.stringify(this.target) === JSON.stringify(this.home);
    return stays ? null : { stop: this.node, ...this.target };
  }

  #show() {
    const move = this.#move();
    const answer = this.#answers.get(JSON.stringify(move));
    if (!move)
      fill(this.#figures, h("p.hint", "Move it to another place or route. Esc puts it back."));
    else if (answer)
      fill(
        this.#figures,
        h("p.hint", this.#words()),
        answer instanceof Error ? warning(answer.message) : difference(answer),
      );
    this.#figures.classList.toggle("stale", Boolean(move) && !answer);
    this.follow(...this.#beside);
  }

  #words() {
    const { route, position } = this.target;
    const known = shownPlan().routes.find((one) => one.number === route);
    if (!known) return route === null ? "Off its route" : "To a new route";
    if (position === null) return `To route ${route}, where it fits best`;
    const next = known.steps.filter((step) => step.kind !== "break" && step.node !== this.node)[
      position
    ];
    return `To route ${route}, ${next ? `before ${session.day.places[next.node].name}` : "at the end"}`;
  }

  /** One question at a time, and then the latest: the pointer is quicker than the server. */
  async #ask() {
    const move = this.#move();
    const key = JSON.stringify(move);
    if (this.#asking || !move || this.#answers.has(key)) return;
    this.#asking = true;
    this.#answers.set(
      key,
      await look("POST", "/preview", move, { revision: this.revision }).catch((error) => error),
    );
    this.#asking = false;
    this.#show();
    this.#ask();
  }
}

/** A thin rectangle along one edge of an element. */
export function edge(element, side) {
  const { left, top, width, height, [side]: at } = element.getBoundingClientRect();
  return side === "top" || side === "bottom"
    ? { left, top: at - 2, width, height: 4 }
    : { left: at - 2, top: top - 4, width: 4, height: height + 8 };
}
