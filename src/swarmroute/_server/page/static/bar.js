// The bar at the top: the day's name, its four screens, the notes, undo and redo.

import { button, dialog, fill, h, icon, iconButton } from "./dom.js";
import { act, events, session } from "./session.js";

const STEPS = { orders: "Orders", places: "Places", fleet: "Fleet", plan: "Plan" };

export function showBar(screen, signal) {
  const bar = document.getElementById("bar");
  const home = h(
    "a.brand",
    { href: "#/", title: "All days", "aria-label": "All days" },
    h("img", { src: "/page/icon.svg", alt: "" }),
    h("span", "swarmroute"),
  );
  if (!session.day) {
    fill(bar, home);
    return;
  }
  const rename = () => name.value.trim() && act("PUT", "/name", { name: name.value.trim() });
  const name = h("input.name", {
    "aria-label": "Name of the day",
    maxlength: 300,
    onchange: rename,
  });
  const steps = h("nav", { "aria-label": "Steps" });
  const tools = h("div.tools");
  const update = () => {
    if (document.activeElement !== name) name.value = session.day.name;
    fill(
      steps,
      Object.keys(STEPS).map((step) => link(step, screen)),
    );
    fill(
      tools,
      button("Notes", showNotes, "quiet", { "data-key": "notes" }),
      travel("undo", "Undo"),
      travel("redo", "Redo"),
    );
  };
  fill(bar, home, name, steps, tools);
  events.addEventListener("day", update, { signal });
  update();
}

function link(step, screen) {
  const { id, obstacle } = session.day;
  const blocked = obstacle?.screen === step && step !== screen;
  return h(
    "a",
    {
      href: `#/${id}/${step}`,
      "aria-current": step === screen && "step",
      "data-key": step,
      title: blocked && obstacle.text,
    },
    STEPS[step],
    blocked && icon("bad"),
  );
}

function travel(step, verb) {
  const { [step]: label, running } = session.day;
  return iconButton(step, label ? `${verb}: ${label}` : verb, () => act("POST", `/${step}`), {
    disabled: !label || running,
    "data-key": step,
  });
}

function showNotes() {
  const { notes } = session.day;
  dialog(
    "How the file was read",
    notes.length
      ? h(
          "ul.notes",
          notes.map((note) => h("li", note)),
        )
      : h("p.hint", "The notes appear once the day is ready to plan."),
  );
}
