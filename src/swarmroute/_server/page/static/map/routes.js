// The plan on the map, or the best routes so far while a search runs.

import { LayerGroup, Polyline } from "../leaflet.js";
import { choose, selection, shownPlan } from "../plan/selection.js";
import { complain, events, look, session } from "../session.js";
import { baseMap, fit } from "./base.js";
import { ALERT, dot, pin } from "./marks.js";

const PAST = "#9aa3b0";
const CARD_WIDTH = 340;
// By the most stops in view: their radius, the lines' weight, and whether each has its route's number.
const SIZES = [
  { most: 100, radius: 5.5, weight: 3, labelled: true },
  { most: 600, radius: 4.5, weight: 2.5, labelled: false },
  { most: Infinity, radius: 2.5, weight: 1.5, labelled: false },
];

export function routeMap(frame, signal) {
  const map = baseMap(frame, session.day.geographic, signal);
  const layers = new LayerGroup().addTo(map);
  const point = (node) => map.pointOf(session.day.places[node].position);
  // The roads that were last driven, by the positions of a route's places.
  let roads = new Map();
  let roadsOf;
  let size;
  const keyOf = (route) => String(route.path.map(point));

  async function fetchRoads(plan) {
    roadsOf = plan.key;
    const lines = await look("GET", "/lines");
    if (signal.aborted || shownPlan()?.key !== plan.key) return;
    roads = new Map(plan.routes.map((route) => [keyOf(route), lines[route.number]]));
    draw();
  }

  function line(points, color, options = {}) {
    return new Polyline(points, {
      color,
      weight: 3,
      opacity: 0.85,
      bubblingMouseEvents: false,
      ...options,
    }).addTo(layers);
  }

  function drawLine(route, faint) {
    const legs =
      (session.day.on_roads && roads.get(keyOf(route))) ||
      route.path.slice(1).map((node, at) => [point(route.path[at]), point(node)]);
    const driven = route.steps.filter((step) => step.past && step.node !== null).length;
    const look = {
      opacity: faint ? 0.25 : 0.85,
      weight: route.number === selection.route ? 4.5 : size.weight,
    };
    for (const [some, colour] of [
      [legs.slice(0, driven), PAST],
      [legs.slice(driven), route.colour],
    ]) {
      if (some.length) line(some, colour, look).on("click", () => choose({ route: route.number }));
    }
  }

  function fittingSize() {
    const view = map.getBounds();
    const seen = session.day.places.filter((_, node) => view.contains(point(node))).length;
    return SIZES.find((one) => seen <= one.most);
  }

  function mark(node, options, route = null) {
    const chosen = node === selection.node ? { radius: 12, color: "#1b2430", weight: 3 } : {};
    dot(point(node), {
      name: session.day.places[node].name,
      bubblingMouseEvents: false,
      ...options,
      ...chosen,
    })
      .on("click", () => choose({ route, node, reveal: true }))
      .addTo(layers);
  }

  function drawStops(route, faint, onTop) {
    const picked = route.number === selection.route;
    const stops = route.steps.filter((step) => step.kind === "stop");
    for (const [at, step] of stops.entries()) {
      const labelled = picked || (!faint && (size.labelled || at === stops.length >> 1));
      if (labelled !== onTop) continue;
      mark(
        step.node,
        {
          radius: labelled ? 8.5 : size.radius,
          weight: labelled ? 1.5 : size.radius / 5,
          label: labelled && String(picked ? step.number : route.number),
          fillColor: step.past ? PAST : route.colour,
          fillOpacity: faint ? 0.45 : 1,
          late: Boolean(step.alert) && !faint,
        },
        route.number,
      );
    }
  }

  function drawPlan(plan) {
    const isFaint = (route) => selection.route !== null && route.number !== selection.route;
    const routes = plan.routes.toSorted((a, b) => isFaint(b) - isFaint(a));
    for (const route of routes) drawLine(route, isFaint(route));
    for (const onTop of [false, true]) {
      for (const route of routes) drawStops(route, isFaint(route), onTop);
    }
    for (const { node } of plan.waiting)
      mark(node, {
        radius: 8.5,
        fillColor: "#fff",
        color: ALERT,
        weight: 2,
        label: "?",
        ink: ALERT,
      });
    if (session.day.on_roads && roadsOf !== plan.key) fetchRoads(plan).catch(complain);
  }

  function drawSearch({ paths = [], colours = [] }) {
    const colourOf = new Map(paths.flatMap((path, at) => path.map((node) => [node, colours[at]])));
    for (const [at, path] of paths.entries())
      line(path.map(point), colours[at], { interactive: false, weight: size.weight });
    for (const [node, place] of session.day.places.entries()) {
      if (!place.depot)
        mark(node, {
          radius: size.radius,
          fillColor: colourOf.get(node) ?? "#5c6b7a",
        });
    }
  }

  function draw() {
    layers.clearLayers();
    size = fittingSize();
    const searching = session.progress?.paths.length > 0;
    if (shownPlan() && !searching) drawPlan(shownPlan());
    else drawSearch(session.progress ?? {});
    for (const [node, place] of session.day.places.entries()) {
      if (place.depot) pin(point(node), place.name, "depot", { keyboard: false }).addTo(layers);
    }
  }

  map.on("click", () => choose({}));
  map.on("moveend", () => size && fittingSize() !== size && draw());
  for (const kind of ["day", "selection"]) events.addEventListener(kind, draw, { signal });
  events.addEventListener("progress", () => session.progress.paths.length && draw(), { signal });
  events.addEventListener(
    "selection",
    () => {
      if (selection.node !== null)
        map.panInside(point(selection.node), {
          paddingTopLeft: [40, 40],
          paddingBottomRight: [CARD_WIDTH, 40],
          animate: false,
        });
    },
    { signal },
  );
  const frameAll = () =>
    fit(
      map,
      session.day.places.map((place) => place.position),
    );
  // The timeline takes its room when the first plan comes.
  let planned = Boolean(shownPlan());
  events.addEventListener(
    "day",
    () => {
      if (!planned && shownPlan()) frameAll();
      planned = Boolean(shownPlan());
    },
    { signal },
  );
  // No script runs once the paper is laid out, so the map takes its printed size beforehand.
  for (const kind of ["beforeprint", "afterprint"]) {
    const resize = () => {
      frame.classList.toggle("on-paper", kind === "beforeprint");
      frameAll();
    };
    addEventListener(kind, resize, { signal });
  }
  frameAll();
  draw();
  return map;
}
