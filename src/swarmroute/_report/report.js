"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const chooser = document.querySelector(".toolbar select");
const map = document.querySelector("svg.map");
let picked = "";

// Picking. A route is its index as text, and "" is all routes.

function pick(route) {
  picked = route;
  document.body.classList.toggle("picking", route !== "");
  for (const part of all("[data-route]")) {
    const chosen = part.dataset.route === route;
    part.classList.toggle("picked", chosen);
    part.querySelector("button.badge")?.setAttribute("aria-pressed", chosen);
  }
  chooser.value = route;
  const link = document.querySelector(".toolbar a");
  const sheet = document.querySelector("details.picked"); // a very large plan lacks some
  link.hidden = !sheet;
  if (sheet) link.href = `#${sheet.id}`;
  const drawn = map?.querySelector(".picked");
  drawn?.parentNode.append(drawn); // SVG draws its last child on top
  all("tr.picked").reverse().forEach(reveal);
}

// Scrolls a long table to the row, without moving the page.
function reveal(row) {
  const box = row.closest(".scroll");
  const top = row.getBoundingClientRect().top - box.getBoundingClientRect().top;
  if (top < row.offsetHeight || top + row.offsetHeight > box.clientHeight) {
    box.scrollTop += top - box.clientHeight / 2;
  }
}

function findCustomer(text) {
  const wanted = text.trim().toLowerCase();
  const cells = wanted ? all("[data-stop] .place, #unserved td.place, #skipped td.place") : [];
  const parts = (cell) => all("b, small", cell).flatMap((one) => one.textContent.split(" · "));
  const find = (fits) => cells.find((one) => parts(one).some((part) => fits(part.toLowerCase())));
  const cell = find((part) => part === wanted) ?? find((part) => part.includes(wanted));
  all(".found").forEach((row) => row.classList.remove("found"));
  cell?.parentNode.classList.add("found");
  const route = cell?.closest("[data-route]")?.dataset.route ?? "";
  pick(route);
  let answer = wanted ? "No such customer" : "";
  if (cell) {
    const where = cell.closest("details, section").id.replace("-", " ");
    const stop = route === "" ? "" : `, stop ${cell.previousSibling.textContent}`;
    answer = `${cell.firstChild.textContent}: ${where}${stop}`;
  }
  document.querySelector(".toolbar output").textContent = answer;
}

// Unfolds a route's stops and goes there. A link that ends in #route-3 leads a driver to them.
function openSheet(sheet) {
  if (!sheet?.matches("details")) return;
  pick(sheet.dataset.route);
  sheet.open = true;
  sheet.scrollIntoView();
}

function setUpPicking() {
  const phone = matchMedia("screen and (max-width: 700px)");
  const followLink = () => openSheet(document.getElementById(location.hash.slice(1) || "none"));
  if (phone.matches) all("details").forEach((sheet) => (sheet.open = false));
  followLink();
  addEventListener("hashchange", followLink);
  chooser.addEventListener("change", () => {
    pick(chooser.value);
    if (phone.matches) openSheet(document.querySelector("details.picked"));
  });
  document.querySelector(".toolbar input").addEventListener("input", (event) => {
    findCustomer(event.target.value);
  });
  document.querySelector(".toolbar a").addEventListener("click", () => {
    document.querySelector("details.picked").open = true;
  });
  document.addEventListener("click", ({ target }) => {
    const part = target.closest("[data-route]");
    if (part?.matches("details")) {
      const folding = target.closest("summary") && part.open;
      if (!folding) pick(part.dataset.route);
    } else if (part) {
      pick(part.dataset.route === picked ? "" : part.dataset.route);
    } else if (target === map) {
      pick("");
    }
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") pick("");
    const way = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    const row = way && event.target.matches("button.badge") && event.target.closest("tr")[way];
    if (!row?.dataset?.route) return;
    event.preventDefault();
    row.querySelector("button.badge").focus();
    pick(row.dataset.route);
  });
}

// The map. It zooms by its view box, and --shrink keeps the pins their size.

function setUpMap() {
  const { width, height } = map.viewBox.baseVal;
  const whole = { x: width / 2, y: height / 2, size: 1 };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  let view = whole;

  function show({ x, y, size }) {
    size = clamp(size, 1 / 64, 1);
    const [w, h] = [width * size, height * size];
    view = { x: clamp(x, w / 2, width - w / 2), y: clamp(y, h / 2, height - h / 2), size };
    map.setAttribute("viewBox", `${view.x - w / 2} ${view.y - h / 2} ${w} ${h}`);
    map.style.setProperty("--shrink", size);
    map.classList.toggle("zoomed", size < 1);
  }

  function fit() {
    const box = map.querySelector(".picked .reach")?.getBBox();
    if (!box) return whole;
    const size = 1.2 * Math.max(box.width / width, box.height / height);
    return { x: box.x + box.width / 2, y: box.y + box.height / 2, size };
  }

  for (const button of all("[data-zoom]")) {
    const factor = { in: 1 / 1.6, out: 1.6 }[button.dataset.zoom];
    button.addEventListener("click", () => {
      show(factor ? { ...view, size: view.size * factor } : fit());
    });
  }
  map.addEventListener("keydown", (event) => {
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
    if (!(event.key in steps) || view.size === 1) return;
    event.preventDefault();
    const [dx, dy] = steps[event.key].map((step) => step * 60 * view.size);
    show({ ...view, x: view.x + dx, y: view.y + dy });
  });

  addEventListener("beforeprint", () => show(whole));

  let grip = null;
  map.addEventListener("pointerdown", (event) => {
    grip = { x: event.clientX, y: event.clientY, view, dragged: false };
  });
  map.addEventListener("pointermove", (event) => {
    if (!grip || !event.buttons || view.size === 1) return;
    const [dx, dy] = [event.clientX - grip.x, event.clientY - grip.y];
    grip.dragged ||= Math.hypot(dx, dy) > 4;
    const scale = map.getScreenCTM().a;
    if (grip.dragged) show({ ...view, x: grip.view.x - dx / scale, y: grip.view.y - dy / scale });
  });
  map.addEventListener("click", (event) => {
    if (grip?.dragged) event.stopPropagation(); // the end of a drag picks nothing
    grip = null;
  });
}

function setUpPrinting() {
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = all("details:not([open])");
    folded.forEach((sheet) => (sheet.open = true));
  });
  addEventListener("afterprint", () => folded.forEach((sheet) => (sheet.open = false)));
}

document.body.classList.add("scripted");
if (chooser) setUpPicking();
if (map) setUpMap();
setUpPrinting();
