// Keeps a shape on the map and its form field alike: drawing fills the field, and typing redraws the shape.
// Leaflet.draw is not used: it drops a click that follows quickly, which silently gives another shape.
import { shapeOf, toMap, toRd } from "./map.js";

const STYLE = { color: "#c2417f", weight: 3, fillOpacity: 0.3 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const LEAST_POINTS = { point: 1, line: 2, polygon: 3 };
const halfway = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

// Only the mover takes the keyboard's focus: the field holds the corners for that.
const handle = (point, className, size, options) =>
  L.marker(toMap(point), { icon: L.divIcon({ className, iconSize: [size, size] }), keyboard: false, ...options });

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

export function edit(map, figure, { field_id: id, types }, words, say) {
  const field = document.getElementById(id);
  map.createPane("edited");
  const style = { ...STYLE, renderer: L.svg({ pane: "edited" }), interactive: false };
  const outline = (points) => (types.includes("line") ? L.polyline : L.polygon)(points.map(toMap), style);
  const shown = L.layerGroup().addTo(map);
  let sketch; // the type and the points so far, while drawing

  function write(points) {
    field.value = points.map((point) => point.map((value) => Math.round(value * 100) / 100).join(" ")).join("\n");
    field.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "from the map" }));
  }

  function finish(points) {
    if (points) write(points);
    sketch = null;
    say();
    map.getContainer().classList.remove("drawing");
    map.doubleClickZoom.enable();
    show();
  }

  // `change` gives the new points for the place that the handle is dragged to.
  function draggable(marker, shape, change) {
    marker.on("dragstart", () => shown.eachLayer((other) => other !== marker && other !== shape && other.remove()));
    marker.on("drag", () => {
      const points = change(toRd(marker.getLatLng()));
      shape?.setLatLngs(points.map(toMap));
      write(points);
    });
    return marker.on("dragend", show).addTo(shown);
  }

  function addCorners(points, shape) {
    const isLine = types.includes("line");
    points.forEach((point, index) => {
      const corner = handle(point, "map-corner", 12, { draggable: true });
      draggable(corner, shape, (to) => points.with(index, to));
      if (points.length > (isLine ? 2 : 3)) corner.on("dblclick", () => finish(points.toSpliced(index, 1)));
      if (isLine && index === points.length - 1) return;
      const between = handle(halfway(point, points[(index + 1) % points.length]), "map-between", 9, { draggable: true });
      draggable(between, shape, (to) => points.toSpliced(index + 1, 0, to));
    });
  }

  function addMover(points, shape) {
    const middle = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    const moved = (dx, dy) => points.map(([x, y]) => [x + dx, y + dy]);
    const mover = handle(middle, "map-mover", 26, { draggable: true, keyboard: true, title: words.move, zIndexOffset: 1000 });
    draggable(mover, shape, ([x, y]) => moved(x - middle[0], y - middle[1]));
    mover.getElement().addEventListener("keydown", (event) => {
      if (!ARROWS[event.key]) return;
      L.DomEvent.stop(event);
      finish(moved(...ARROWS[event.key].map((unit) => unit * (event.shiftKey ? 10 : 1))));
      figure.querySelector(".map-mover").focus();
    });
  }

  function showSketch() {
    const { type, points } = sketch;
    sketch.line = L.polyline(points.map(toMap), style).addTo(shown);
    points.forEach((point, index) => {
      const ends = points.length >= LEAST_POINTS[type] && (index === 0 || index === points.length - 1);
      handle(point, "map-corner", 14).on("click", () => ends && finish(points)).addTo(shown);
    });
  }

  function show() {
    shown.clearLayers();
    if (sketch) return showSketch();
    const points = pointsIn(field.value);
    if (!points.length) return fromWkt(field.value)?.addTo(shown);
    const shape = points.length > 1 ? outline(points).addTo(shown) : null;
    if (shape) addCorners(points, shape);
    addMover(points, shape);
  }

  for (const button of figure.querySelectorAll("[data-draw]")) {
    button.addEventListener("click", () => {
      sketch = { type: button.dataset.draw, points: [] };
      say(sketch.type === "point" ? words.point : words.points);
      map.getContainer().classList.add("drawing");
      map.doubleClickZoom.disable();
      show();
    });
  }
  map.on("click", ({ latlng }) => {
    if (!sketch) return;
    sketch.points.push(toRd(latlng));
    if (sketch.type === "point") finish(sketch.points);
    else show();
  });
  map.on("mousemove", ({ latlng }) => sketch?.line.setLatLngs([...sketch.points.map(toMap), latlng]));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && sketch && finish());
  field.addEventListener("input", (event) => event.detail === "from the map" || finish());
  field.addEventListener("change", () => {
    const points = pointsIn(field.value).map(toMap);
    if (points.length && !map.getBounds().contains(points)) map.fitBounds(points, { maxZoom: 17 });
  });
  show();
  return { takesPoints: types.includes("point"), setPoint: (point) => finish([point]) };
}
