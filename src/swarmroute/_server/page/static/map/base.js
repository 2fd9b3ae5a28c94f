// A map with the user's tiles or streets under it. Positions on a plane get a plain background.

import { h } from "../dom.js";
import { Canvas, Control, CRS, LatLngBounds, Map as Leaflet, TileLayer } from "../leaflet.js";
import { session } from "../session.js";
import { addStreets } from "./streets.js";

/** `map.pointOf(position)` and `map.positionOf(point)` turn the server's pairs into Leaflet's, and back. */
export function baseMap(frame, geographic, signal) {
  const map = new Leaflet(frame, {
    renderer: new Canvas({ padding: 0.4, tolerance: 3 }),
    attributionControl: false,
    zoomControl: false,
    zoomSnap: 0.25,
    // A zoom that is still being animated fails if the map is removed.
    zoomAnimation: false,
    ...(geographic ? { minZoom: 2, maxZoom: 19 } : { crs: CRS.Simple, minZoom: -30, maxZoom: 20 }),
  }).setView([0, 0], 2);
  map.pointOf = ([first, second]) => (geographic ? [first, second] : [second, first]);
  map.positionOf = (point) => (geographic ? [point.lat, point.wrap().lng] : [point.lng, point.lat]);
  map.addControl(new Control.Zoom({ position: "bottomright" }));
  if (geographic) addGround(map, frame, signal);
  const resizing = new ResizeObserver(() => map.invalidateSize({ animate: false }));
  resizing.observe(frame);
  signal.addEventListener("abort", () => {
    resizing.disconnect();
    map.remove();
  });
  return map;
}

function addGround(map, frame, signal) {
  const { tiles, streets, credit } = session.ground;
  if (tiles) new TileLayer(tiles, { maxZoom: 19, referrerPolicy: "origin" }).addTo(map);
  if (streets) addStreets(map, signal);
  map.addControl(new Control.Scale({ imperial: false }));
  if (credit) frame.append(h("p.credit", credit));
}

export function fit(map, positions) {
  const points = positions.filter(Boolean).map(map.pointOf);
  if (!points.length) return;
  map.invalidateSize({ animate: false });
  map.fitBounds(new LatLngBounds(points), { padding: [32, 32], maxZoom: 17, animate: false });
  map.fitted = true;
}
