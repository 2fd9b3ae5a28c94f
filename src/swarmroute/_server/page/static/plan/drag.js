// Dragging an order with a mouse, a pen or a finger.

import { notify } from "../dom.js";
import { session } from "../session.js";
import { Carry, edge } from "./carry.js";
import { heldBecause, nextNumber } from "./selection.js";

const SLACK = 5; // pixels that a click may wander
const SCROLL_ZONE = 26;

export function allowDragging(element, signal) {
  element.addEventListener(
    "pointerdown",
    (down) => {
      const source = down.target.closest("[data-node]");
      // A finger on a row scrolls the list, unless it is on the grip.
      const scrolls = down.pointerType === "touch" && !down.target.closest(".grip, .block");
      if (source && down.button === 0 && !scrolls && !document.body.matches(".carrying"))
        follow(Number(source.dataset.node), down, signal);
    },
    { signal },
  );
}

function follow(node, down, leaving) {
  const ended = new AbortController();
  const listen = (kind, listener) =>
    addEventListener(kind, listener, { signal: ended.signal, capture: true });
  let carry = null;
  let pointer = down;
  const end = () => {
    ended.abort();
    carry?.cancel();
  };
  const aim = () => {
    carry.aim(...targetAt(carry, pointer.x, pointer.y));
    carry.follow(pointer.x, pointer.y);
  };
  const scroll = () => {
    if (ended.signal.aborted) return;
    if (scrollNear(pointer.x, pointer.y)) aim();
    requestAnimationFrame(scroll);
  };
  listen("pointermove", (event) => {
    pointer = event;
    if (!carry) {
      if (Math.hypot(event.x - down.x, event.y - down.y) < SLACK || session.pending) return;
      const held = heldBecause(node);
      notify(held && `This stop cannot be moved. ${held}`);
      if (held) return end();
      carry = new Carry(node);
      scroll();
    }
    aim();
  });
  listen("pointerup", () => {
    carry?.drop();
    end();
  });
  listen("pointercancel", end);
  listen("keydown", (event) => event.key === "Escape" && end());
  leaving.addEventListener("abort", end, { signal: ended.signal });
}

/** The target under a point, and the rectangle that marks it. */
function targetAt(carry, x, y) {
  const under = document
    .elementFromPoint(x, y)
    ?.closest("[data-drop], .route [data-index], [data-route]");
  if (!under) return [null, null];
  const box = under.getBoundingClientRect();
  if (under.dataset.drop)
    return [{ route: under.dataset.drop === "new" ? nextNumber() : null, position: null }, box];
  const route = Number(under.closest("[data-route]").dataset.route);
  const beside = (entry, after, side) => [
    carry.before(route, Number(entry.dataset.index) + after),
    edge(entry, side),
  ];
  if (under.dataset.index)
    return y > box.top + box.height / 2 ? beside(under, 1, "bottom") : beside(under, 0, "top");
  if (!under.matches(".lane") || x < under.querySelector(".track").getBoundingClientRect().left)
    return [{ route, position: null }, box];
  const blocks = [...under.querySelectorAll("[data-index]")];
  const next = blocks.find((one) => one.getBoundingClientRect().left + one.offsetWidth / 2 > x);
  return next ? beside(next, 0, "left") : beside(blocks.at(-1), 1, "right");
}

/** Scrolls the list or the timeline while the pointer is at its edge. Returns whether it moved. */
function scrollNear(x, y) {
  const under = document.elementFromPoint(x, y);
  const area = under?.closest(".scrolls, .timeline");
  if (!area || under.closest(".zones")) return false;
  const { top } = area.getBoundingClientRect();
  const bottom =
    area.querySelector(".zones")?.getBoundingClientRect().top ??
    area.getBoundingClientRect().bottom;
  const before = area.scrollTop;
  area.scrollTop +=
    (Math.max(0, y - bottom + SCROLL_ZONE) - Math.max(0, top + SCROLL_ZONE - y)) / 3;
  return area.scrollTop !== before;
}
