// Step 3: the addresses that are doubtful or missing, and a pin for any of them.

import { button, count, fill, h, icon, warning } from "../dom.js";
import { finder } from "../finder.js";
import { attempt, errorSlot } from "../forms.js";
import { LayerGroup } from "../leaflet.js";
import { baseMap, fit } from "../map/base.js";
import { dot, movablePin } from "../map/marks.js";
import { selection } from "../plan/selection.js";
import { change, complain, go, session } from "../session.js";
import { followReading } from "./grid.js";

const MOST_LISTED = 200;
const HINTS = {
  Placed: "Drag the pin to the right place.",
  Doubtful: "Or drag the pin to the right place.",
  "Not found": "Click its place on the map.",
};

export function placesScreen(element, signal) {
  const [list, footer, frame] = [h("div.scrolls.padded"), h("footer"), h("div.map")];
  fill(element, h("aside", list, footer), frame);
  let map, dots, pin, reading, current;

  const place = async (one, position) => {
    if (!position) return;
    await change("POST", "/pins", { address: one.address, position });
  };
  const chosen = () => reading.addresses.find((one) => one.address === current);
  const pick = (one) => {
    current = one?.address;
    show();
    const position = one?.position ?? one?.candidates[0]?.position;
    if (position) map.setView(position, Math.max(map.getZoom(), 16), { animate: false });
    else fit(map, reading.positions);
  };

  function entry(one) {
    const open = one.address === current;
    const status = one.position ? "Placed" : one.candidates.length ? "Doubtful" : "Not found";
    const settle = (position) => attempt(item, () => place(one, position));
    const item = h(
      `li.address.${one.position ? "" : "asked"}`,
      { "aria-current": open && "true" },
      button(
        [h("b", one.address), h("span.hint", `${status} · ${one.rows.slice(0, 3).join(", ")}`)],
        () => pick(one),
        "plain",
        { "aria-expanded": String(open), "data-key": one.address },
      ),
      open &&
        h(
          "div.mend",
          one.reason && warning(one.reason),
          h(
            "div.choices",
            one.candidates.map((other) =>
              button(other.label, () => settle(other.position), "", {
                onmouseenter: () => pin.show(other.position, true),
                onfocus: () => pin.show(other.position, true),
              }),
            ),
          ),
          h("p.hint", HINTS[status]),
          finder("position", "Or search for it", (position) => place(one, position)).element,
          errorSlot(),
        ),
    );
    return item;
  }

  function show() {
    const { addresses, positions } = reading;
    const open = addresses.filter((one) => !one.position);
    const placed = addresses.filter((one) => one.position);
    const { obstacle, plan } = session.day;
    const listed = (some) =>
      h(
        "ul.addresses",
        some.filter((one, at) => at < MOST_LISTED || one.address === current).map(entry),
      );
    fill(
      list,
      h("h1", "Check the places"),
      h(
        "p.lead",
        addresses.length
          ? `${placed.length} of ${count(addresses.length, "address is", "addresses are")} on the map.`
          : "The file gives its own positions.",
      ),
      obstacle?.screen === "places" && !open.length && warning(obstacle.text),
      open.length > 0 &&
        !session.ground.addresses &&
        h(
          "p.hint",
          "swarmroute was started without a map of your area, so it cannot look addresses up. Start it with --addresses and an OpenStreetMap extract, or give each position here.",
        ),
      listed(open),
      placed.length > 0 && [
        h("h2", icon("good"), "On the map"),
        h("p.hint", "To correct one, pick it here or on the map. It is remembered for later days."),
        listed(placed),
      ],
    );
    fill(
      footer,
      h(
        "span",
        { role: "status" },
        open.length ? `${count(open.length, "address", "addresses")} to check` : "Nothing to check",
      ),
      button(
        plan ? "Back to the plan" : "Next: fleet",
        () => go(plan ? "plan" : "fleet"),
        "primary",
        {
          disabled: open.length > 0,
          "data-key": "next",
        },
      ),
    );
    dots.clearLayers();
    if (!addresses.length) for (const position of positions) dot(position).addTo(dots);
    for (const one of placed)
      dot(one.position, { name: one.address, bubblingMouseEvents: false })
        .on("click", () => pick(one))
        .addTo(dots);
    pin.show(chosen()?.position ?? chosen()?.candidates[0]?.position);
    list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  return followReading((fresh) => {
    const asked = !reading && String(session.day.places[selection.node]?.position);
    const wasOpen = !reading || (chosen() && !chosen().position);
    reading = fresh;
    if (!map) {
      map = baseMap(frame, reading.geographic, signal);
      dots = new LayerGroup().addTo(map);
      pin = movablePin(map, "The address", (position) => place(chosen(), position).catch(complain));
      map.on(
        "click",
        ({ latlng }) =>
          chosen() && !chosen().position && place(chosen(), map.positionOf(latlng)).catch(complain),
      );
      fit(map, reading.positions);
    }
    const next = reading.addresses.find((one) => !one.position || String(one.position) === asked);
    if (wasOpen && next) {
      pick(next);
      list.querySelector("[aria-current] button").focus();
    } else show();
  }, signal);
}
