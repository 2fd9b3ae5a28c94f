// Step 8: the same orders with one vehicle fewer, one more, and with second trips.

import { button, fill, h } from "../dom.js";
import { act, events, session } from "../session.js";
import { difference } from "./difference.js";
import { seconds } from "./search.js";
import { canAdjust } from "./selection.js";

export function whatIfPanel(signal) {
  const element = h("div");
  const compare = () => act("POST", "/what-if", { seconds: 2 * seconds() });
  const update = () => {
    const { alternatives, plan } = session.day;
    fill(
      element,
      alternatives.length === 0 &&
        h(
          "p",
          "See what this plan would cost with one vehicle fewer, with one more, and with second trips allowed. Your plan stays as it is.",
        ),
      alternatives.map(alternative),
      plan?.now && h("p.hint", "The day is under way, so its fleet is settled."),
      button(
        alternatives.length ? "Compare again" : "Compare the fleets",
        compare,
        alternatives.length ? "" : "primary",
        { disabled: !canAdjust() || Boolean(plan.now), "data-key": "compare" },
      ),
    );
  };
  events.addEventListener("day", update, { signal });
  update();
  return element;
}

function alternative({ name, note, difference: made }, index) {
  const take = () => act("POST", `/what-if/${index}`);
  return h(
    "section.card.alternative",
    { "aria-label": name },
    h(
      "header",
      h("h2", name),
      made && button("Use this plan", take, "", { disabled: !canAdjust() }),
    ),
    note && h("p.hint", note),
    made && difference(made),
  );
}
