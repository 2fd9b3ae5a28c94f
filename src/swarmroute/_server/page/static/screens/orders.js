// Step 2: how the file of orders is read.

import { button, count, fill, h, warning } from "../dom.js";
import { filePicker } from "../forms.js";
import { act, change, go, session } from "../session.js";
import { followReading, grid } from "./grid.js";

export function ordersScreen(element, signal) {
  const replace = filePicker("small", "Replace the file", (file) => change("PUT", "/orders", file));
  return followReading((reading) => {
    const { obstacle } = session.day;
    const open = reading.questions.filter((one) => one.screen === "orders").length;
    const blocked = obstacle?.screen === "orders";
    const next = reading.addresses.length || obstacle?.screen === "places" ? "places" : "fleet";
    fill(
      element,
      h(
        "div.scrolls",
        h(
          "div.sheet.wide",
          h(
            "div.title",
            h(
              "div",
              h("h1", "Check the columns"),
              h("p.lead", `${reading.file} · ${count(reading.rows, "row")}`),
            ),
            replace,
          ),
          blocked && !open && h("div.card.asked", warning(obstacle.text)),
          grid(reading, "orders"),
          reading.answered &&
            h(
              "p.hint",
              "Your answers are remembered for the next file with these headers. ",
              button("Forget them", () => act("DELETE", "/answers"), "link"),
            ),
        ),
      ),
      h(
        "footer",
        h(
          "span",
          { role: "status" },
          open
            ? `${count(open, "question")} to answer`
            : blocked
              ? "Correct the file, and replace it"
              : "No open questions",
        ),
        button(`Next: ${next}`, () => go(next), "primary", {
          disabled: blocked || open > 0,
          "data-key": "next",
        }),
      ),
    );
  }, signal);
}
