// A box in which an address, or a latitude and a longitude, becomes a position.

import { ask, Refused } from "./api.js";
import { button, fill, h } from "./dom.js";
import { attempt, box } from "./forms.js";
import { session } from "./session.js";

/** Calls `found(position, label)`. `settle()` looks up what was typed and not yet looked up. */
export function finder(name, label, found, { value = "", hint, planar = false } = {}) {
  const words = session.ground.addresses
    ? "An address, or latitude, longitude"
    : "Latitude, longitude";
  const element = box(name, label, { value, hint, placeholder: planar ? "x, y" : words });
  const input = element.querySelector("input");
  const candidates = h("div.choices");
  let settled = value;

  const show = (text) => {
    input.value = settled = text;
    fill(candidates);
  };
  const take = (position, text) => {
    show(text);
    return found(position, text);
  };
  const settle = async () => {
    const text = input.value.trim();
    if (text === settled) return;
    if (!text) return take(null, "");
    fill(candidates);
    const match = await ask("POST", "/lookup", { text }).catch((error) => {
      throw Object.assign(error, { field: name });
    });
    if (match.position) return take(match.position, text);
    fill(
      candidates,
      match.candidates.map((one) =>
        button(one.label, () => attempt(element, () => take(one.position, text))),
      ),
    );
    throw new Refused("That is not an exact match. Pick the nearest place.", 0, name);
  };
  const find = () =>
    attempt(element, () =>
      settle().catch((error) => {
        throw Object.assign(error, { field: name });
      }),
    );

  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    find();
  });
  element.querySelector(".entry").after(button("Find", find));
  element.classList.add("finder");
  element.append(candidates);
  return { element, find, settle, show };
}

export function positionText(position) {
  return position.map((one) => one.toFixed(5)).join(", ");
}
