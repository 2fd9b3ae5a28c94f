// The route and the stop that are picked, which the list, the timeline and the map all show.

import { events, session } from "../session.js";

/** `reveal` asks the list to scroll to them. `unfolded` has the numbers of its open routes. */
export const selection = { route: null, node: null, reveal: false, unfolded: new Set() };

export function choose({ route = null, node = null, reveal = false }) {
  Object.assign(selection, { route, node, reveal });
  if (reveal && route !== null) selection.unfolded.add(route);
  events.dispatchEvent(new Event("selection"));
}

/** The plan on the screen: the proposed one while there is one. */
export function shownPlan() {
  return session.day.proposal?.plan ?? session.day.plan;
}

export function canAdjust() {
  return Boolean(session.day.plan) && !session.day.running && !session.day.proposal;
}

/** Where an order is: its route and its step, or neither if it is on none. */
export function whereIs(node) {
  for (const route of shownPlan()?.routes ?? []) {
    const step = route.steps.find((one) => one.node === node && one.kind === "stop");
    if (step) return { route, step };
  }
  return {};
}

export function isLocked(route) {
  return session.day.locked.includes(route.number);
}

/** Why an order cannot be moved now, if it cannot. */
export function heldBecause(node) {
  const { route, step } = whereIs(node);
  if (session.day.proposal) return "Accept or discard the changes first.";
  if (!canAdjust()) return "Wait for the plan.";
  if (step?.past) return "The vehicle has been there, or is on its way.";
  return route && isLocked(route) ? `Route ${route.number} is locked.` : null;
}

export function nextNumber() {
  const taken = new Set(shownPlan().routes.map((route) => route.number));
  let number = 1;
  while (taken.has(number)) number += 1;
  return number;
}

let known = {};

// Nodes are counted afresh when orders come and go, so the picked one is followed by its id.
events.addEventListener("day", () => {
  const { day } = session;
  const id = known.id === day?.id ? known.places?.[selection.node]?.id : undefined;
  if (known.id !== day?.id) Object.assign(selection, { route: null, unfolded: new Set() });
  known = day ?? {};
  const node = day?.places.findIndex((place) => place.id === id) ?? -1;
  selection.node = node < 0 ? null : node;
  selection.reveal = false;
  if (!day) return;
  if (selection.node !== null) selection.route = whereIs(node).route?.number ?? null;
  if (!shownPlan()?.routes.some((route) => route.number === selection.route))
    selection.route = null;
});
