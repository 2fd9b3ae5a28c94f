// Boxes with their labels, units and errors, and the box that takes a file.

import { Refused } from "./api.js";
import { fill, h, icon, notify, warning } from "./dom.js";
import { session } from "./session.js";

const latest = new WeakMap();
let boxes = 0;

/** `name` is the field that the server names in an error. */
export function box(name, label, { unit, hint, value, ...attributes } = {}) {
  const id = `box-${boxes++}`;
  const input = h("input", {
    id,
    name,
    autocomplete: "off",
    "aria-describedby": `${id}-error`,
    ...attributes,
  });
  input.value = value ?? "";
  return h(
    "div.box",
    h("label", { for: id }, label),
    h("div.entry", input, unit && h("span.unit", unit)),
    hint && h("p.hint", hint),
    errorSlot(name, `${id}-error`),
  );
}

export function numberBox(name, label, options = {}) {
  return box(name, label, { inputmode: "decimal", ...options });
}

export function errorSlot(name = "", id = null) {
  return h("div.error", { "data-error": name, id, role: "alert" });
}

/** The number in a box, with a point or a comma before its decimals. Empty is null. */
export function numberIn(input) {
  const text = input.value.trim();
  if (!text) return null;
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new Refused(
      `Type ${text.replace(",", "")}, or ${text.replace(",", ".")} if you mean decimals.`,
      0,
      input.name,
    );
  }
  if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(text))
    throw new Refused("Type a number, such as 12 or 2.5.", 0, input.name);
  return Number(text.replace(",", "."));
}

export function clearErrors(form) {
  for (const slot of form.querySelectorAll("[data-error]")) fill(slot);
  for (const input of form.querySelectorAll("[aria-invalid]"))
    input.removeAttribute("aria-invalid");
}

/** Beside the box that is at fault, or else in the form's last slot without a name. */
export function showError(form, { message, field }) {
  const slots = [...form.querySelectorAll("[data-error]")].filter(
    (one) => !one.closest("[hidden]"),
  );
  const slot =
    slots.find((one) => field && one.dataset.error === field) ??
    slots.findLast((one) => !one.dataset.error);
  if (!slot) {
    notify(message);
    return;
  }
  fill(slot, warning(message)).scrollIntoView({ block: "nearest" });
  if (slot.dataset.error)
    slot.parentElement.querySelector("input")?.setAttribute("aria-invalid", "true");
}

/** Runs `work`, and shows what goes wrong in `form`, unless the form has been tried again since. */
export async function attempt(form, work) {
  clearErrors(form);
  const turn = Symbol();
  latest.set(form, turn);
  try {
    await work();
  } catch (error) {
    if (latest.get(form) === turn) showError(form, error);
  }
}

export function form(look, submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(element, () => submit(element.elements));
  };
  const element = h(`form.${look}`, { novalidate: true, onsubmit }, children);
  return element;
}

/** A place to drop a file on, or to click and choose one. */
export function filePicker(look, label, send, hint) {
  const take = (file) =>
    file &&
    attempt(element, async () => {
      const megabytes = session.ground.max_bytes / 2 ** 20;
      if (file.size > session.ground.max_bytes) {
        throw new Refused(
          `${file.name} is larger than ${Number(megabytes.toPrecision(3))} MB. Export only this day's rows, or save it as CSV without pictures.`,
        );
      }
      element.classList.add("reading");
      await send(file).finally(() => element.classList.remove("reading"));
    }).then(() => {
      input.value = "";
    });
  const input = h("input.unseen", {
    type: "file",
    accept: ".csv,.tsv,.txt,.xlsx,.xlsm",
    onchange: () => take(input.files[0]),
  });
  const over = (on) => () => element.classList.toggle("over", on);
  const ondrop = (event) => {
    over(false)();
    take(event.dataTransfer.files[0]);
  };
  const element = h(
    `div.picker.${look}`,
    { ondragover: over(true), ondragleave: over(false), ondrop },
    h(
      "label",
      input,
      icon("upload"),
      h("b", label),
      hint && h("span.hint", hint),
      h("span.wait", "Reading…"),
    ),
    errorSlot(),
  );
  return element;
}
