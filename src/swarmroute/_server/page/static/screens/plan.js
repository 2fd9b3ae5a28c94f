// Steps 5 to 9: the map and the timeline, beside the totals and four panels.

import { button, fill, h, warning } from "../dom.js";
import { routeMap } from "../map/routes.js";
import { cards } from "../plan/cards.js";
import { allowDragging } from "../plan/drag.js";
import { duringPanel } from "../plan/during.js";
import { handOutPanel } from "../plan/hand-out.js";
import { allowKeys } from "../plan/keys.js";
import { routeList } from "../plan/list.js";
import { searchPanel } from "../plan/search.js";
import { choose, selection } from "../plan/selection.js";
import { timeline } from "../plan/timeline.js";
import { whatIfPanel } from "../plan/what-if.js";
import { events, go, session } from "../session.js";

export function planScreen(element, signal) {
  let shown = null;
  let parts = new AbortController();
  const update = () => {
    const { obstacle, geographic } = session.day;
    const kind = JSON.stringify([obstacle, geographic]);
    if (kind === shown) return;
    shown = kind;
    parts.abort();
    parts = new AbortController();
    if (obstacle) showObstacle(element, obstacle);
    else build(element, parts.signal);
  };
  signal.addEventListener("abort", () => parts.abort());
  events.addEventListener("day", update, { signal });
  update();
}

function showObstacle(element, { screen, text }) {
  fill(
    element,
    h(
      "div.sheet.blocked",
      h("h1", "Not ready to plan yet"),
      warning(text),
      button(`Go to ${screen}`, () => go(screen), "primary"),
    ),
  );
}

function build(element, signal) {
  const [side, frame] = [h("aside"), h("div.map", { role: "region", "aria-label": "Map" })];
  fill(element, side, h("div.stage", frame, cards(signal)), timeline(signal));
  const map = routeMap(frame, signal);
  const panels = {
    Routes: routeList(signal),
    "During the day": duringPanel(signal, map),
    "What if": whatIfPanel(signal),
    "Hand out": handOutPanel(signal),
  };
  const { list, body, open } = tabs(panels);
  fill(side, searchPanel(signal), list, body);
  const update = () => {
    list.hidden = body.hidden = !session.day.plan;
    element.classList.toggle("searching", session.day.running);
    if (!session.day.proposal) return;
    open("During the day");
    body.scrollTop = 0;
    choose({});
  };
  events.addEventListener("day", update, { signal });
  events.addEventListener(
    "selection",
    () => {
      if (!selection.reveal || session.day.proposal || !panels["During the day"].hidden) return;
      open("Routes");
      body.querySelector(".stop.picked")?.scrollIntoView({ block: "nearest" });
    },
    { signal },
  );
  open("Routes");
  update();
  allowDragging(element, signal);
  allowKeys(element, signal);
}

function tabs(panels) {
  const names = Object.keys(panels);
  const open = (name) => {
    for (const [at, one] of names.entries()) {
      panels[one].hidden = one !== name;
      list.children[at].ariaSelected = String(one === name);
      list.children[at].tabIndex = one === name ? 0 : -1;
    }
  };
  const tab = (name, at) =>
    button(name, () => open(name), "plain", {
      role: "tab",
      onkeydown: ({ key }) => {
        const next = list.children[at + { ArrowLeft: -1, ArrowRight: 1 }[key]];
        next?.click();
        next?.focus();
      },
    });
  const list = h("div.tabs", { role: "tablist" }, names.map(tab));
  for (const name of names) Object.assign(panels[name], { role: "tabpanel", ariaLabel: name });
  return { list, body: h("div.scrolls.panels", Object.values(panels)), open };
}
