// The form for an order that comes after the file.

import { Refused } from "../api.js";
import { button, h } from "../dom.js";
import { finder, positionText } from "../finder.js";
import { box, errorSlot, form, numberBox, numberIn } from "../forms.js";
import { movablePin } from "../map/marks.js";
import { change, session } from "../session.js";

export function newOrderForm(map, closed, signal) {
  const { units, geographic } = session.day;
  let [position, address] = [null, ""];
  const place = (found, text = address) => {
    [position, address] = [found, text];
    pin.show(found && map.pointOf(found), true);
    where.show(address || (found ? positionText(found) : ""));
  };
  const where = finder(
    "position",
    "Where",
    (found, text) => place(found, /\p{L}/u.test(text) ? text : ""),
    { hint: "Or click the map.", planar: !geographic },
  );
  const pin = movablePin(map, "The new order", (found) => place(found));
  const clicked = ({ latlng }) => element.checkVisibility() && place(map.positionOf(latlng));
  const close = () => {
    map.off("click", clicked);
    if (!signal.aborted) pin.show(null);
    closed();
  };
  const add = async (boxes) => {
    await where.settle();
    if (!position) throw new Refused("Say where it is, or click the map.", 0, "position");
    const loads = (kind) => units.map((_, at) => numberIn(boxes[`${kind} ${at}`]) ?? 0);
    await change("POST", "/orders", {
      name: boxes.name.value,
      address,
      position,
      delivery: loads("delivery"),
      pickup: loads("pickup"),
      ready: boxes.ready.value,
      due: boxes.due.value,
      service: numberIn(boxes.service) ?? 0,
    });
    close();
  };
  const loadBoxes = (unit, at) =>
    [
      ["delivery", "To deliver"],
      ["pickup", "To collect"],
    ].map(([kind, label]) => numberBox(`${kind} ${at}`, label, { unit, placeholder: "0" }));
  const element = form(
    "card.new-order",
    add,
    box("name", "Name or order number", { maxlength: 300 }),
    where.element,
    h(
      "div.pair",
      units.map(loadBoxes),
      box("ready", "Earliest time", { placeholder: "any" }),
      box("due", "Latest time", { placeholder: "any" }),
      numberBox("service", "Time at the stop", {
        unit: geographic && "min",
        value: session.day.usual_service,
      }),
    ),
    errorSlot(),
    h("div.actions", h("button.primary", "Add the order"), button("Cancel", close)),
  );
  map.on("click", clicked);
  return element;
}
