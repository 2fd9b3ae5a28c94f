// Step 1: a new day from a file, the example, or an earlier day.

import { ask } from "../api.js";
import { button, dialog, fill, h } from "../dom.js";
import { filePicker } from "../forms.js";
import { complain, go, setDay } from "../session.js";

export async function startScreen(element, signal) {
  const earlier = h("section.days");
  const list = async () => {
    const days = await ask("GET", "/days");
    if (!signal.aborted)
      fill(
        earlier,
        days.length > 0 && [
          h("h2", "Earlier days"),
          h(
            "ul.card",
            days.map((day) => row(day, list)),
          ),
        ],
      );
  };
  const create = async (file) => open(await ask("POST", "/days", file), "orders");
  const example = () => ask("POST", "/example").then((day) => open(day, "plan"), complain);
  fill(
    element,
    h(
      "div.sheet",
      h("h1", "Plan a day"),
      h("p.lead", "From a list of orders to a sheet for each driver."),
      filePicker(
        "large",
        "Drop today's orders here, or choose a file",
        create,
        "A CSV file or an Excel workbook, with your own headers. Each row needs an address or a position.",
      ),
      h("p.example", "No file at hand? ", button("Try the example day", example)),
      earlier,
    ),
  );
  await list();
}

function open(day, screen) {
  setDay(day);
  go(screen);
}

function row(day, list) {
  const changed = new Date(day.changed).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  return h(
    "li",
    h(
      "a.day",
      { href: `#/${day.id}` },
      h("b", day.name),
      h("span.hint", `${day.summary} · ${changed}`),
    ),
    h(
      "a.button.quiet",
      { href: `/api/days/${day.id}/export`, download: true, "aria-label": `Export ${day.name}` },
      "Export",
    ),
    button("Delete", () => confirmDeleting(day, list), "quiet", {
      "aria-label": `Delete ${day.name}`,
    }),
  );
}

function confirmDeleting(day, list) {
  const remove = () =>
    ask("DELETE", `/days/${day.id}`)
      .then(list)
      .catch(complain)
      .finally(() => asking.close());
  const asking = dialog(
    "Delete this day?",
    h("p", `“${day.name}” will be deleted with its orders and its plan. This cannot be undone.`),
    h(
      "div.actions",
      button("Keep it", () => asking.close()),
      button("Delete it", remove, "danger"),
    ),
  );
}
