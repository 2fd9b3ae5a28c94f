// Step 5: starting a search, watching it, and stopping it.

import { button, count, fill, h, icon, warning } from "../dom.js";
import { change, complain, events, look, session } from "../session.js";
import { figures } from "./difference.js";
import { shownPlan } from "./selection.js";

const EFFORTS = { 5: "5 seconds", 20: "20 seconds", 60: "1 minute", 300: "5 minutes" };
let chosenSeconds = null;

export function seconds() {
  const size = session.day.places.length;
  return chosenSeconds ?? (size <= 200 ? 5 : size <= 1000 ? 20 : 60);
}

export function startPlanning() {
  return change("POST", "/plan", { seconds: seconds() });
}

/** The totals and the verdict, with the button that plans or the one that stops. */
export function searchPanel(signal) {
  const element = h("section.search");
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const words = h("span");
  const update = () => {
    const plan = shownPlan();
    const hadFocus = element.contains(document.activeElement);
    fill(
      element,
      plan && figures("totals", plan.totals),
      plan &&
        h(
          `p.verdict.${plan.feasible ? "good" : "bad"}`,
          { role: "status" },
          icon(plan.feasible ? "good" : "bad"),
          plan.verdict,
        ),
      plan?.broken.map(warning),
      !plan && introduction(),
      session.day.running ? h("div.running", h("div", words, bar), stopButton()) : starter(),
    );
    if (hadFocus) element.querySelector("button")?.focus();
    element.classList.toggle("stale", session.day.running);
    progress();
  };
  const progress = () => {
    words.textContent = session.progress?.text || "Starting…";
    if (session.progress?.text) bar.value = session.progress.fraction;
    else bar.removeAttribute("value");
  };
  events.addEventListener("day", update, { signal });
  events.addEventListener("progress", progress, { signal });
  update();
  return element;
}

function introduction() {
  const { places, running } = session.day;
  const orders = count(places.filter((place) => !place.depot).length, "order is", "orders are");
  return running
    ? [
        h("h1", "Planning"),
        h("p.lead", "The routes improve as you watch. Stop keeps the best so far."),
      ]
    : [
        h("h1", "Ready to plan"),
        h("p.lead", `${orders} on the map. A longer search may find a cheaper plan.`),
      ];
}

function stopButton() {
  return button("Stop", () => look("DELETE", "/search").catch(complain), "", {
    title: "Stop, and keep the best plan so far",
  });
}

function starter() {
  const { plan, locked, proposal } = session.day;
  if (proposal) return h("p.hint", "This is the proposed plan. It is not yet accepted.");
  if (plan?.now) return h("p.hint", `Under way: what comes before ${plan.now.label} is fixed.`);
  const onchange = () => {
    chosenSeconds = Number(effort.value);
  };
  const effort = h(
    "select",
    { "aria-label": "How long to search", onchange },
    Object.entries(EFFORTS).map(([value, text]) =>
      h("option", { value, selected: Number(value) === seconds() }, `for ${text}`),
    ),
  );
  const label = !plan
    ? "Plan the routes"
    : locked.length
      ? "Plan the unlocked again"
      : "Plan again";
  return h(
    "div.starter",
    button(label, () => startPlanning().catch(complain), plan?.feasible ? "" : "primary"),
    effort,
  );
}
