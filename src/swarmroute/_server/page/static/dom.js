// Building elements. Children that are strings become text nodes, so nothing is parsed as markup.

const ICONS = {
  undo: "M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3",
  redo: "m15 14 5-5-5-5M20 9H10a6 6 0 0 0 0 12h3",
  locked: "M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4",
  unlocked: "M5 11h14v10H5zM8 11V7a4 4 0 0 1 7.7-1.5",
  unfold: "m9 6 6 6-6 6",
  grip: "M9 6h.01M15 6h.01M9 12h.01M15 12h.01M9 18h.01M15 18h.01",
  close: "M6 6l12 12M18 6 6 18",
  upload: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  good: "m5 13 4 4L19 7",
  bad: "M12 3 2 21h20zM12 10v5M12 18h.01",
  depot: "M3 11l9-7 9 7M6 10v10h12V10",
};

/** `name` may list classes, as in "p.hint". Attributes are optional, and `onclick` is a listener. */
export function h(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [key, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("--")) element.style.setProperty(key, value);
    else element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

function present(children) {
  return children
    .flat(Infinity)
    .filter((one) => one !== null && one !== undefined && one !== false && one !== "");
}

/**
 * Replaces an element's children, and leaves alone those that it has already.
 * The focus goes to whichever has the same `data-key`.
 */
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  const wanted = present(children).map((one) => (one instanceof Node ? one : new Text(one)));
  const kept = new Set(wanted);
  for (const old of [...element.childNodes]) if (!kept.has(old)) old.remove();
  let next = element.firstChild;
  for (const one of wanted) {
    if (one === next) next = next.nextSibling;
    else element.insertBefore(one, next);
  }
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
  return element;
}

export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.classList.add("icon", `icon-${name}`);
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

export function button(label, onclick, look = "", attributes = {}) {
  return h(`button.${look}`, { type: "button", onclick, ...attributes }, label);
}

export function iconButton(name, label, onclick, attributes = {}) {
  return button(icon(name), onclick, "quiet.square", {
    "aria-label": label,
    title: label,
    ...attributes,
  });
}

export function count(number, noun, plural = `${noun}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? noun : plural}`;
}

export function warning(text) {
  return h("p.warning", icon("bad"), h("span", text));
}

/** A message for which there is no box to stand beside. With no text, it goes away. */
export function notify(text) {
  const close = iconButton("close", "Dismiss", () => notify());
  fill(document.getElementById("notice"), text ? [h("span", text), close] : []);
}

/** A modal dialog, which leaves the document when it is closed. */
export function dialog(title, ...children) {
  const close = iconButton("close", "Close", () => element.close());
  const element = h(
    "dialog",
    { "aria-label": title, onclose: () => element.remove() },
    h("header", h("h2", title), close),
    children,
  );
  document.body.append(element);
  element.showModal();
  return element;
}
