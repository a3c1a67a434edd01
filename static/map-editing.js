// Keeps a shape on the map and its form field alike: drawing fills the field, and typing redraws the shape.
import { load, shapeOf, toMap, toRd } from "./map.js";

const STYLE = { color: "#c2417f", weight: 3, fillOpacity: 0.3 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const handle = (className, size) => L.divIcon({ className, iconSize: [size, size] });

// The server has the last word on what was typed; this reads only the plain forms.
function pointsIn(text) {
  const number = (cell) => Number(cell.replace(/,$/, "").replace(/^(\d{1,3})[.,](\d{3})$/, "$1$2").replace(",", "."));
  const points = text.trim().split("\n").map((line) => line.trim().split(/[\s;]+/).map(number));
  return points.every(([x, y, ...rest]) => x > -7000 && x < 3e5 && y > 289e3 && y < 629e3 && !rest.length) ? points : [];
}

// A shape with holes or parts is shown, and can be drawn anew, but has no handles.
function fromWkt(text) {
  const type = { POLYGON: "Polygon", MULTIPOLYGON: "MultiPolygon", LINESTRING: "LineString", MULTILINESTRING: "MultiLineString" };
  const [, name, body] = text.trim().match(/^(\w+)\s*(\(.*)$/s) ?? [];
  try {
    const nested = body.replace(/([-\d.]+)\s+([-\d.]+)/g, "[$1,$2]").replaceAll("(", "[").replaceAll(")", "]");
    return shapeOf({ type: type[name.toUpperCase()], coordinates: JSON.parse(nested) }, STYLE);
  } catch {
    return null;
  }
}

export async function edit(map, figure, { field_id: id, types }, words) {
  await Promise.all(["draw/leaflet.draw.css", "draw/leaflet.draw.js"].map(load));
  Object.assign(L.drawLocal.draw.handlers, {
    marker: { tooltip: { start: words.first } },
    polygon: { tooltip: { start: words.first, cont: words.next, end: words.close } },
    polyline: { error: "", tooltip: { start: words.first, cont: words.next, end: words.end } },
  });
  const field = document.getElementById(id);
  const renderer = L.svg({ pane: map.createPane("edited") && "edited" });
  const shown = L.layerGroup().addTo(map);
  const corner = handle("map-corner", 12);
  let drawing;

  function write(points) {
    field.value = points.map((point) => point.map((value) => Math.round(value * 100) / 100).join(" ")).join("\n");
    field.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "from the map" }));
  }
  const pointsOf = (shape) => (shape.getLatLngs ? shape.getLatLngs().flat() : [shape.getLatLng()]).map(toRd);

  function addMover(points, shape) {
    const middle = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const moved = (dx, dy) => points.map(([x, y]) => [x + dx, y + dy]);
    const mover = L.marker(toMap(middle), { icon: handle("map-mover", 26), draggable: true, title: words.move, zIndexOffset: 1000 });
    mover.on("dragstart", () => shape?.editing.disable());
    mover.on("drag", () => {
      const [x, y] = toRd(mover.getLatLng());
      const now = moved(x - middle[0], y - middle[1]);
      shape?.setLatLngs(now.map(toMap));
      write(now);
    });
    mover.on("dragend", show).addTo(shown);
    mover.getElement().addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      L.DomEvent.stop(event);
      write(moved(...ARROWS[event.key].map((unit) => unit * (event.shiftKey ? 10 : 1))));
      show();
      figure.querySelector(".map-mover").focus();
    });
  }

  function show() {
    shown.clearLayers();
    const points = pointsIn(field.value);
    if (!points.length) return fromWkt(field.value)?.addTo(shown);
    if (points.length === 1) return addMover(points);
    const options = { ...STYLE, renderer, poly: { icon: corner, touchIcon: corner } };
    const shape = (types.includes("line") ? L.polyline : L.polygon)(points.map(toMap), options).addTo(shown);
    shape.editing.enable();
    // The corners are for the mouse. The field holds the same points for the keyboard.
    figure.querySelectorAll(".map-corner").forEach((each) => ["tabindex", "role"].forEach((name) => each.removeAttribute(name)));
    shape.on("edit", () => {
      write(pointsOf(shape));
      setTimeout(show);
    });
    addMover(points, shape);
  }

  const tools = { point: L.Draw.Marker, line: L.Draw.Polyline, polygon: L.Draw.Polygon };
  for (const button of figure.querySelectorAll("[data-draw]")) {
    button.addEventListener("click", () => {
      drawing?.disable();
      const icon = button.dataset.draw === "point" ? handle("map-mover", 26) : corner;
      drawing = new tools[button.dataset.draw](map, { icon, touchIcon: corner, shapeOptions: STYLE, showLength: false });
      drawing.enable();
    });
  }
  map.on("popupopen", () => drawing?.enabled() && map.closePopup());
  map.on(L.Draw.Event.CREATED, ({ layer }) => {
    write(pointsOf(layer));
    show();
  });
  field.addEventListener("input", (event) => event.detail === "from the map" || show());
  field.addEventListener("change", () => {
    const points = pointsIn(field.value).map(toMap);
    if (points.length && !map.getBounds().contains(points)) map.fitBounds(points, { maxZoom: 17 });
  });
  show();
  return { takesPoints: types.includes("point"), setPoint: (point) => (write([point]), show()) };
}
