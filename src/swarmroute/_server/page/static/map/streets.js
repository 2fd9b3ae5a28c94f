// The streets of the user's extract, asked for as the map moves, with their names close up.

import { ask } from "../api.js";
import { Canvas, Polyline } from "../leaflet.js";
import { complain } from "../session.js";

const NAMED_FROM_ZOOM = 15.5;

const Names = Polyline.extend({
  _updatePath() {
    const { _ctx: pen, _drawing: drawing } = this._renderer;
    if (!drawing || this._map.getZoom() < NAMED_FROM_ZOOM) return;
    const written = [];
    Object.assign(pen, {
      font: "10.5px system-ui, sans-serif",
      textAlign: "center",
      textBaseline: "middle",
      lineWidth: 3,
      strokeStyle: "#fff",
      fillStyle: "#6b7584",
      globalAlpha: 1,
    });
    pen.setLineDash([]);
    for (const [at, ring] of this._rings.entries()) {
      const [name, from, to] = [this.names[at], ring[0], ring.at(-1)];
      const middle = from.add(to).divideBy(2);
      const straight = ring.every(
        (point) => point.distanceTo(from) + point.distanceTo(to) < from.distanceTo(to) + 1,
      );
      const crowded = written.some(
        ([other, point]) => point.distanceTo(middle) < (other === name ? 320 : 60),
      );
      if (!name || !straight || crowded || from.distanceTo(to) < 3 * name.length) continue;
      written.push([name, middle]);
      pen.save();
      pen.translate(middle.x, middle.y);
      pen.rotate(Math.atan((to.y - from.y) / (to.x - from.x)));
      pen.strokeText(name, 0, 0);
      pen.fillText(name, 0, 0);
      pen.restore();
    }
  },
});

export function addStreets(map, signal) {
  map.createPane("streets").style.zIndex = 250;
  const shared = { renderer: new Canvas({ pane: "streets", padding: 0.4 }), interactive: false };
  const line = (color) => new Polyline([], { ...shared, color }).addTo(map);
  const [minorEdge, majorEdge, minor, major] = ["#d3d8e0", "#c2c9d4", "#fff", "#fff"].map(line);
  const names = new Names([], shared).addTo(map);
  let asked = 0;

  const update = async () => {
    const turn = ++asked;
    const bounds = map.getBounds().pad(0.4);
    const within = {
      south: bounds.getSouth(),
      west: bounds.getWest(),
      north: bounds.getNorth(),
      east: bounds.getEast(),
    };
    const streets = await ask("GET", "/streets", undefined, map.fitted ? within : {});
    if (turn !== asked || signal.aborted) return;
    const width = Math.max(1, 2 ** ((map.getZoom() - 13.5) * 0.7));
    for (const [isMajor, edge, road] of [
      [false, minorEdge, minor],
      [true, majorEdge, major],
    ]) {
      const lines = streets.filter((one) => one.major === isMajor).map((one) => one.line);
      const weight = width * (isMajor ? 1.7 : 1);
      edge.setLatLngs(lines).setStyle({ weight: weight + 2 });
      road.setLatLngs(lines).setStyle({ weight });
    }
    names.names = streets.map((one) => one.name);
    names.setLatLngs(streets.map((one) => one.line));
    if (!map.fitted && streets.length) {
      map.fitted = true;
      map.fitBounds(names.getBounds(), { animate: false });
    }
  };
  let waiting;
  const soon = () => {
    clearTimeout(waiting);
    waiting = setTimeout(() => signal.aborted || update().catch(complain), 80);
  };
  map.on("moveend", soon);
  soon();
}
