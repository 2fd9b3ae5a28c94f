// Step 4: the depot, the vehicles and the prices. Each box is saved as it is left.

import { Refused } from "../api.js";
import { button, fill, h } from "../dom.js";
import { finder, positionText } from "../finder.js";
import { attempt, box, errorSlot, filePicker, form, numberBox, numberIn } from "../forms.js";
import { LayerGroup } from "../leaflet.js";
import { baseMap, fit } from "../map/base.js";
import { dot, movablePin } from "../map/marks.js";
import { startPlanning } from "../plan/search.js";
import { act, change, go, session } from "../session.js";
import { followReading, grid } from "./grid.js";

const NUMBERS = ["vehicles", "vehicle_cost", "distance_cost", "late_cost", "speed", "reload_time"];

export function fleetScreen(element, signal) {
  const [side, frame] = [h("aside"), h("div.map")];
  fill(element, side, frame);
  let map, pin, dots, sheet, reading, depot, place;
  // What the form was last built from, or last sent. While that holds, typing is left alone.
  let shownReading, shownFleet;

  const save = async () => {
    const day = await change(
      "PUT",
      "/fleet",
      { ...values(sheet.elements, reading), ...place },
      (fresh) => {
        shownFleet = JSON.stringify(fresh.fleet);
      },
    );
    return day.obstacle;
  };
  const moveDepot = (position, label) => {
    place = { depot: position, depot_label: label };
    depot.show(label);
    pin.show(position && map.pointOf(position), true);
    return save();
  };
  const dropped = (position) => attempt(sheet, () => moveDepot(position, positionText(position)));
  const finish = async () => {
    await depot.settle();
    const obstacle = await save();
    if (obstacle && obstacle.screen !== "fleet") return go(obstacle.screen);
    if (obstacle) throw new Refused(obstacle.text, 0, boxOf(obstacle.field, reading));
    if (!session.day.plan) await startPlanning();
    go("plan");
  };

  function build() {
    const { fleet, plan } = session.day;
    place = { depot: fleet.depot, depot_label: fleet.depot_label };
    const hint = reading.has_depot
      ? "Leave it empty to use the depot in your file."
      : "Or click the map.";
    depot = finder("depot", "Where the vehicles start", moveDepot, {
      value: fleet.depot_label,
      hint,
      planar: !reading.geographic,
    });
    sheet = form(
      "tall",
      finish,
      h(
        "div.scrolls.padded",
        h("h1", "Describe the fleet"),
        depotPart(depot, fleet, reading),
        vehiclePart(fleet, reading),
        pricePart(fleet, reading),
      ),
      h("footer", errorSlot(), h("button.primary", plan ? "Back to the plan" : "Plan the routes")),
    );
    sheet.addEventListener("change", ({ target: { name } }) => {
      if (name === "depot") depot.find();
      else if (name && name !== "value") attempt(sheet, save);
    });
    fill(side, sheet);
    dots.clearLayers();
    for (const position of reading.positions)
      dot(map.pointOf(position), { interactive: false }).addTo(dots);
    pin.show(fleet.depot && map.pointOf(fleet.depot));
  }

  return followReading((fresh) => {
    reading = fresh;
    if (!map) {
      map = baseMap(frame, reading.geographic, signal);
      dots = new LayerGroup().addTo(map);
      pin = movablePin(map, "The depot", dropped, "depot");
      map.on(
        "click",
        ({ latlng }) => !reading.has_depot && !place.depot && dropped(map.positionOf(latlng)),
      );
      fit(map, [...reading.positions, session.day.fleet.depot]);
    }
    const [ofReading, ofFleet] = [reading, session.day.fleet].map((one) => JSON.stringify(one));
    if (ofReading !== shownReading || ofFleet !== shownFleet) build();
    [shownReading, shownFleet] = [ofReading, ofFleet];
  }, signal);
}

function boxOf(field, reading) {
  return { capacity: `capacity ${reading.units[0]}`, depot_hours: "opens" }[field] ?? field;
}

function values(boxes, reading) {
  const fleet = { ...session.day.fleet, opens: boxes.opens.value, closes: boxes.closes.value };
  for (const name of NUMBERS) if (boxes[name]) fleet[name] = numberIn(boxes[name]);
  if (boxes.straight_lines) fleet.straight_lines = boxes.straight_lines.checked;
  fleet.capacity = { ...fleet.capacity };
  for (const unit of reading.has_fleet ? [] : reading.units) {
    fleet.capacity[unit] = numberIn(boxes[`capacity ${unit}`]) ?? undefined;
  }
  return fleet;
}

function depotPart(depot, { opens, closes }, { has_depot }) {
  const example = (time) => (has_depot ? "as in the file" : `such as ${time}`);
  return h(
    "fieldset",
    h("legend", "Depot"),
    depot.element,
    h(
      "div.pair",
      box("opens", "Opens at", { value: opens, placeholder: example("07:00") }),
      box("closes", "Everyone back by", { value: closes, placeholder: example("17:00") }),
    ),
  );
}

function vehiclePart(fleet, reading) {
  const { has_fleet, fleet_file, units, geographic } = reading;
  const capacity = (unit) =>
    numberBox(`capacity ${unit}`, units.length > 1 ? `Each carries (${unit})` : "Each carries", {
      unit,
      value: fleet.capacity[unit],
      placeholder: units.length > 1 ? "no limit" : null,
    });
  const table = h(
    "div.table-source",
    h(
      "p",
      has_fleet || fleet_file
        ? ["The vehicles are those of ", h("b", fleet_file ?? reading.file), "."]
        : "Do your vehicles differ?",
    ),
    fleet_file && button("Remove", () => act("DELETE", "/fleet-table"), "quiet"),
    filePicker("small", has_fleet ? "Another table" : "Use a fleet table", (file) =>
      change("PUT", "/fleet-table", file),
    ),
  );
  return h(
    "fieldset",
    h("legend", "Vehicles"),
    h(
      "div.pair",
      !has_fleet && [
        numberBox("vehicles", "Number of vehicles", {
          value: fleet.vehicles,
          placeholder: "as many as needed",
        }),
        units.map(capacity),
      ],
      numberBox("reload_time", "Time to reload for a second trip", {
        value: fleet.reload_time,
        unit: geographic && "min",
        placeholder: has_fleet ? "as in the table" : "one trip only",
      }),
      numberBox("speed", session.ground.roads ? "Speed on straight lines" : "Average speed", {
        value: fleet.speed,
        unit: geographic && "km/h",
        placeholder: geographic ? "40" : "1",
      }),
    ),
    session.ground.roads &&
      geographic &&
      h(
        "div.box",
        h(
          "label.check",
          h("input", { type: "checkbox", name: "straight_lines", checked: fleet.straight_lines }),
          "Plan with straight lines, not the roads",
        ),
        errorSlot("roads"),
      ),
    table,
    grid(reading, "fleet"),
  );
}

function pricePart(fleet, { has_fleet, geographic }) {
  return h(
    "fieldset",
    h("legend", "Prices"),
    h("p.hint", "In any currency. The plan is the cheapest one found at these prices."),
    h(
      "div.pair",
      !has_fleet && [
        numberBox("vehicle_cost", "Cost for each vehicle", {
          value: fleet.vehicle_cost,
          unit: "a day",
          placeholder: "0",
        }),
        numberBox("distance_cost", "Cost for distance", {
          value: fleet.distance_cost,
          unit: geographic && "a km",
          placeholder: "1",
        }),
      ],
      numberBox("late_cost", "Cost for lateness", {
        value: fleet.late_cost,
        unit: geographic && "a minute",
        hint: "If it is empty, nobody may be late, unless your file prices it.",
      }),
    ),
  );
}
