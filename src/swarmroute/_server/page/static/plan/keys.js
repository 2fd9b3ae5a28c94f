// Moving an order by keyboard. Space picks it up; up and down choose a place, left and right a route.

import { notify } from "../dom.js";
import { events, session } from "../session.js";
import { Carry, edge } from "./carry.js";
import {
  choose,
  heldBecause,
  isLocked,
  nextNumber,
  selection,
  shownPlan,
  whereIs,
} from "./selection.js";

const STEPS = { ArrowUp: -1, ArrowDown: 1, ArrowLeft: -1, ArrowRight: 1 };

export function allowKeys(element, signal) {
  let carry = null;
  const cancel = () => {
    carry?.cancel();
    carry = null;
  };
  const aim = (target) => {
    if (target.position !== null && !selection.unfolded.has(target.route)) {
      selection.unfolded.add(target.route);
      events.dispatchEvent(new Event("selection"));
    }
    const box = boxOf(element, carry, target);
    carry.aim(target, box);
    carry.follow(box.left + box.width - 10, box.top - 40);
  };
  const drop = async () => {
    const [{ node }, dropped] = [carry, carry.drop()];
    carry = null;
    await dropped;
    choose({ route: whereIs(node).route?.number, node, reveal: true });
    element.querySelector(`.stop[data-node="${node}"]`)?.focus();
  };

  element.addEventListener(
    "keydown",
    (event) => {
      const { key, target } = event;
      const row = target.closest(".stop");
      if (carry) {
        if (key === "Escape" || key === "Tab") cancel();
        else if (key === "Enter" || key === " ") drop();
        else if (key === "ArrowUp" || key === "ArrowDown") aim(along(carry, STEPS[key]));
        else if (STEPS[key]) aim(across(carry, STEPS[key]));
        else return;
      } else if (row && key === " ") {
        const held = heldBecause(Number(row.dataset.node));
        notify(held && `This stop cannot be moved. ${held}`);
        if (!held && !session.pending) {
          carry = new Carry(Number(row.dataset.node));
          aim(carry.home);
        }
      } else if (row && (key === "ArrowUp" || key === "ArrowDown")) {
        const rows = [...element.querySelectorAll(".stop")];
        rows[rows.indexOf(row) + STEPS[key]]?.focus();
      } else if (key === "Escape") choose({});
      else return;
      if (key !== "Tab") event.preventDefault();
    },
    { signal },
  );
  // Firefox clicks a button when Space is let go, whatever became of the press.
  element.addEventListener(
    "keyup",
    (event) => event.key === " " && event.target.closest(".stop") && event.preventDefault(),
    { signal },
  );
  addEventListener("pointerdown", cancel, { signal });
  events.addEventListener("day", cancel, { signal });
  signal.addEventListener("abort", cancel);
}

function along({ target, node }, step) {
  const route = shownPlan().routes.find((one) => one.number === target.route);
  if (!route) return target;
  const entries = route.steps.filter((one) => one.kind !== "break" && one.node !== node);
  const first = entries.filter((one) => one.past).length;
  const wanted =
    target.position === null ? (step > 0 ? first : entries.length) : target.position + step;
  return { route: route.number, position: Math.max(first, Math.min(entries.length, wanted)) };
}

function across({ target, home }, step) {
  const numbers = [
    ...shownPlan()
      .routes.filter((route) => !isLocked(route))
      .map((route) => route.number),
    nextNumber(),
    null,
  ];
  const route = numbers.at((numbers.indexOf(target.route) + step) % numbers.length);
  return route === home.route ? home : { route, position: null };
}

function boxOf(element, { node }, { route, position }) {
  const card = element.querySelector(`.route[data-route="${route}"]`);
  const rows =
    position === null ? [] : [...card.querySelectorAll(`[data-index]:not([data-node="${node}"])`)];
  const marked =
    rows[position] ??
    rows.at(-1) ??
    card?.firstChild ??
    element.querySelector(`[data-drop=${route === null ? "tray" : "new"}]`);
  marked.scrollIntoView({ block: "nearest" });
  return rows.length
    ? edge(marked, rows[position] ? "top" : "bottom")
    : marked.getBoundingClientRect();
}
