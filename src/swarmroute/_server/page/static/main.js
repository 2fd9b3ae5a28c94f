// Which screen shows. The address holds the day and the screen, as in #/1f3a/plan.

import { ask } from "./api.js";
import { showBar } from "./bar.js";
import { fill } from "./dom.js";
import { fleetScreen } from "./screens/fleet.js";
import { ordersScreen } from "./screens/orders.js";
import { placesScreen } from "./screens/places.js";
import { planScreen } from "./screens/plan.js";
import { startScreen } from "./screens/start.js";
import { act, catchUp, complain, events, session, setDay } from "./session.js";

// A screen is given its element, and a signal that aborts when it is left.
const SCREENS = {
  orders: ordersScreen,
  places: placesScreen,
  fleet: fleetScreen,
  plan: planScreen,
};

let leaving = new AbortController();

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [, id, wanted] = location.hash.split("/");
  let day = id && id === session.day?.id ? session.day : null;
  if (id && !day) day = await ask("GET", `/days/${encodeURIComponent(id)}`).catch(complain);
  if (signal.aborted) return;
  setDay(day ?? null);
  const name = day && (Object.hasOwn(SCREENS, wanted) ? wanted : (day.obstacle?.screen ?? "plan"));
  const element = fill(document.getElementById("screen"));
  element.className = name || "start";
  showBar(name, signal);
  await (SCREENS[name] ?? startScreen)(element, signal);
}

function undoByKey(event) {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key)) return;
  if (event.target.closest("input, dialog")) return;
  event.preventDefault();
  const step = key === "y" || event.shiftKey ? "redo" : "undo";
  if (session.day?.[step]) act("POST", `/${step}`);
}

addEventListener("hashchange", () => route().catch(complain));
addEventListener("keydown", undoByKey);
addEventListener("focus", () => catchUp().catch(complain));
// A file that misses its target would otherwise replace the page.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());
events.addEventListener("day", () => {
  document.title = session.day ? `${session.day.name} · swarmroute` : "swarmroute";
});

try {
  session.ground = await ask("GET", "/ground");
  await route();
} catch (error) {
  complain(error);
}
