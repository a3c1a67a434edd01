// The legend lists the layers that have a shape in view, with a key for each kind of shape. All coordinates are RD.
const KEYS = {
  point: ["circle", { cx: 14, cy: 9 }],
  line: ["path", { d: "M3 9H25", fill: "none" }],
  area: ["rect", { x: 4, y: 2, width: 20, height: 14 }],
};
const kindOf = ({ type }) => (type.endsWith("Point") ? "point" : type.endsWith("Polygon") ? "area" : "line");
const linesOf = (part) => (typeof part[0] === "number" ? [[part]] : typeof part[0]?.[0] === "number" ? [part] : part.flatMap(linesOf));
const someSide = (line, holds) => line.some((point, index) => index > 0 && holds(line[index - 1], point));

function surrounds(rings, { x, y }) {
  let isInside = false;
  for (const ring of rings) {
    someSide(ring, ([x0, y0], [x1, y1]) => {
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) isInside = !isInside;
    });
  }
  return isInside;
}

// An outline that runs around the whole view shows nothing, but a fill does.
function isInView(shape, isFilled, view) {
  const lines = linesOf(shape.coordinates);
  if (kindOf(shape) === "point") return lines.flat().some((point) => view.contains(point));
  const crosses = (from, to) => L.LineUtil.clipSegment(L.point(from), L.point(to), view);
  return lines.some((line) => someSide(line, crosses)) || (isFilled && kindOf(shape) === "area" && surrounds(lines, view.getCenter()));
}

function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(name, value);
  return element;
}

function keyOf(kind, style) {
  const [tag, place] = KEYS[kind];
  const paint =
    kind === "point"
      ? { r: Math.min(2 + style.weight * 1.5, 9) }
      : { stroke: style.color, "stroke-width": style.weight, "stroke-dasharray": style.dashArray, "stroke-linecap": "round", "fill-opacity": style.fillOpacity };
  const key = svg("svg", { width: 28, height: 18, "aria-hidden": true, "data-kind": kind });
  key.append(svg(tag, { fill: style.color, ...paint, ...place }));
  return key;
}

export function showLegend(list, layers, view, styleOf) {
  const entries = new Map();
  for (const layer of layers.filter(({ name }) => name)) {
    const keys = entries.get(layer.name) ?? new Map();
    for (const shape of layer.shapes) {
      const kind = kindOf(shape);
      if (!keys.has(kind) && isInView(shape, layer.fill > 0, view)) keys.set(kind, keyOf(kind, styleOf(layer)));
    }
    if (keys.size) entries.set(layer.name, keys);
  }
  list.replaceChildren(
    ...[...entries].map(([name, keys]) => {
      const item = document.createElement("li");
      item.append(...keys.values(), name);
      return item;
    }),
  );
}
