// What stands on a map: dots, drawn on its canvas so that thousands stay quick, and pins.

import { h, icon } from "../dom.js";
import { CircleMarker, DivIcon, Marker } from "../leaflet.js";

export const ALERT = "#d1242f";
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PIXELS = 6;

const Dot = CircleMarker.extend({
  _updatePath() {
    CircleMarker.prototype._updatePath.call(this);
    const { _ctx: pen, _drawing: drawing } = this._renderer;
    const { label, ink = "#fff", late, fillOpacity } = this.options;
    if (!drawing || !(label || late)) return;
    const write = (text, x, y, colour) => {
      Object.assign(pen, {
        font: "700 10px system-ui, sans-serif",
        textAlign: "center",
        textBaseline: "middle",
        fillStyle: colour,
        globalAlpha: fillOpacity,
      });
      pen.fillText(text, x, y + 0.5);
    };
    const { x, y } = this._point;
    if (label) write(label, x, y, ink);
    if (late) {
      pen.fillStyle = ALERT;
      pen.beginPath();
      pen.arc(x + this._radius, y - this._radius, 5.5, 0, 2 * Math.PI);
      pen.fill();
      write("!", x + this._radius, y - this._radius, "#fff");
    }
  },
  _clickTolerance() {
    return 6; // also widens the area that is drawn again, so that it holds the "!"
  },
});

/** Besides Leaflet's options: a `label` inside it, its `ink`, a `name` on hovering, and `late`. */
export function dot(point, options = {}) {
  const mark = new Dot(point, {
    radius: 5,
    color: "#fff",
    weight: 1.5,
    fillColor: "#2563c9",
    fillOpacity: 1,
    ...options,
  });
  // Leaflet takes a string as markup, so it is given an element.
  return options.name
    ? mark.bindTooltip(() => h("span", options.name), { direction: "top", offset: [0, -6] })
    : mark;
}

export function pin(point, title, kind = "place", options = {}) {
  const depot = kind === "depot";
  const html = h(`span.pin.${kind}`, depot && icon("depot"));
  return new Marker(point, {
    title,
    icon: new DivIcon({
      html,
      className: "",
      iconSize: [26, 26],
      iconAnchor: [13, depot ? 13 : 31],
    }),
    ...options,
  });
}

/** A pin that is dragged, or moved with the arrow keys and put down with Enter. */
export function movablePin(map, title, moved, kind) {
  const marker = pin([0, 0], `${title}: drag it, or use the arrow keys and Enter`, kind, {
    draggable: true,
    autoPan: true,
  });
  const drop = () => moved(map.positionOf(marker.getLatLng()));
  marker.on("dragend", drop).on("keydown", ({ originalEvent: event }) => {
    if (event.key === "Enter") drop();
    if (!NUDGES[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    const step = NUDGES[event.key].map((one) => one * NUDGE_PIXELS);
    marker.setLatLng(map.layerPointToLatLng(map.latLngToLayerPoint(marker.getLatLng()).add(step)));
  });
  return {
    show(point, inView = false) {
      if (!point) return marker.remove();
      marker.setLatLng(point).addTo(map);
      if (inView) map.panInside(point, { padding: [60, 60], animate: false });
    },
  };
}
