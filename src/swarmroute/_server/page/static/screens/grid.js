// How each column is read: its first values, a menu for its field and unit, and open questions.

import { button, fill, h, warning } from "../dom.js";
import { attempt, box, errorSlot, form } from "../forms.js";
import { change, complain, events, look, session } from "../session.js";

/** Calls `show(reading)` now, and after each change to the day. */
export function followReading(show, signal) {
  const update = async () => {
    const { revision } = session.day;
    const reading = await look("GET", "/reading");
    if (!signal.aborted && revision === session.day.revision) show(reading);
  };
  events.addEventListener("day", () => update().catch(complain), { signal });
  return update();
}

/** The columns of one table, those with a question first, after the questions about none. */
export function grid(reading, table) {
  const questions = reading.questions.filter((one) => one.screen === table);
  const about = (index) => questions.filter((one) => one.column === index);
  const rows = [...reading.columns.entries()].filter(([, column]) => column.table === table);
  const shown = new Set(rows.map(([index]) => index));
  rows.sort(([a], [b]) => about(b).length - about(a).length);
  return [
    questions
      .filter((one) => !shown.has(one.column))
      .map((one) => h("div.card.asked", question(one))),
    rows.length > 0 &&
      h(
        "div.card.grid",
        h(
          "div.column.headings",
          { "aria-hidden": "true" },
          h("span", "Your column"),
          h("span", "First values, as read"),
          h("span", "Used as"),
        ),
        rows.map(([index, column]) => row(index, column, reading.menus[table], about(index))),
      ),
  ];
}

function row(index, column, menu, questions) {
  const choose = (field, unit) =>
    attempt(element, () => change("POST", "/columns", { column: index, field, unit }));
  const undecided = questions.length > 0 && !column.field;
  const entries = (usual) =>
    menu.filter((one) => one.usual === usual).map((one) => option([one.field, one.label]));
  const options = [
    undecided && option(["?", "Choose…"]),
    option(["", "Only shown on the sheets"]),
    h("optgroup", { label: "Usual" }, entries(true)),
    h("optgroup", { label: "More" }, entries(false)),
  ];
  const known = menu.find((one) => one.field === column.field)?.units;
  const units = Object.entries({ [column.unit]: column.unit, "": "as it is", ...known }).map(
    option,
  );
  const element = h(
    `div.column.${questions.length ? "asked" : column.field ? "" : "unused"}`,
    { role: "group", "aria-label": column.header },
    h("b", column.header),
    h(
      "div.samples",
      column.samples.map((text) => h("span", { title: text }, text || "–")),
    ),
    h(
      "div.menus",
      { title: column.reason },
      select(
        `What ${column.header} is`,
        options,
        undecided ? "?" : column.field,
        (field) => field !== "?" && choose(field, ""),
      ),
      units.length > 1 &&
        select(`Unit of ${column.header}`, units, column.unit, (unit) =>
          choose(column.field, unit),
        ),
    ),
    questions.map(question),
    errorSlot(),
  );
  return element;
}

function option([value, text]) {
  return h("option", { value }, text);
}

function select(label, options, value, choose) {
  const element = h("select", {
    "aria-label": label,
    "data-key": label,
    onchange: () => choose(element.value),
  });
  fill(element, options).value = value;
  return element;
}

function question({ index, text, choices, typed }) {
  const reply = (body) => change("POST", "/answers", { question: index, ...body });
  const offer = (one, choice) =>
    button(
      one.label,
      () => attempt(element, () => reply({ choice })),
      one.suggested ? "primary" : "",
    );
  const element = form(
    "question",
    ({ value }) => reply({ value: value.value }),
    warning(text),
    h(
      "div.choices",
      choices.map(offer),
      typed && [box("value", "Your answer"), h("button", "Answer")],
    ),
    errorSlot(),
  );
  return element;
}
