// Draws each element with data-map. Leaflet is loaded only by a page with a map. All shapes come and go in RD.
import { showLegend } from "./map-legend.js";

const RD =
  "+proj=sterea +lat_0=52.15616055555555 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel " +
  "+towgs84=565.417,50.3319,465.552,-0.398957,0.343988,-1.8774,4.0725 +units=m +no_defs";
const DASHES = { dash: "8 6", dot: "1 6", dashdot: "10 5 1 5" };
let projection, leaflet;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
export const toRd = ({ lat, lng }) => projection.forward([lng, lat]);
export const toMap = ([x, y]) => projection.inverse([x, y]).reverse();

function load(name) {
  const url = new URL(`leaflet/${name}`, import.meta.url).href;
  return new Promise((onload) =>
    document.head.prepend(
      name.endsWith(".css") ? make("link", { rel: "stylesheet", href: url, onload }) : make("script", { src: url, onload }),
    ),
  );
}

export function shapeOf({ type, coordinates }, style) {
  const deep = (part) => (typeof part[0] === "number" ? toMap(part) : part.map(deep));
  if (type === "Point") return L.circleMarker(deep(coordinates), { ...style, radius: 2 + style.weight * 1.5, fill: true, fillOpacity: 1, weight: 0 });
  if (type === "MultiPoint") return L.featureGroup(coordinates.map((point) => shapeOf({ type: "Point", coordinates: point }, style)));
  return type.endsWith("Polygon") ? L.polygon(deep(coordinates), style) : L.polyline(deep(coordinates), { ...style, fill: false });
}

const styleOf = (layer) => ({
  color: layer.colour, weight: layer.width, dashArray: DASHES[layer.dash], fill: layer.fill > 0, fillOpacity: layer.fill,
  interactive: layer.labels.length > 0,
});

function groupOf(layer, words) {
  const style = styleOf(layer);
  const group = L.featureGroup(layer.shapes.map((shape, index) => Object.assign(shapeOf(shape, style), { index })));
  group.onTop = layer.on_top;
  return group.bindPopup(({ index }) => {
    const content = make("div", { className: "map-label", textContent: layer.labels[index] });
    if (layer.links[index]) content.append("\n", make("a", { href: layer.links[index], textContent: words.change }));
    return content;
  }, { closeButton: false });
}

// Lines at round RD coordinates. It lies under the background, so it shows when that is off or fails.
function grid(map) {
  const layer = L.gridLayer({ zIndex: 0, tileSize: 512, maxZoom: 22 });
  layer.createTile = (tile) => {
    const canvas = make("canvas", { width: 512, height: 512 });
    const pen = Object.assign(canvas.getContext("2d"), { strokeStyle: "#d3dae1", fillStyle: "#4d5a67", font: "11px sans-serif" });
    const corner = tile.scaleBy(L.point(512, 512));
    const [[x0, y1], [x1, y0]] = [corner, corner.add([512, 512])].map((point) => toRd(map.unproject(point, tile.z)));
    const decade = 10 ** Math.floor(Math.log10((x1 - x0) / 2));
    const step = decade * [5, 2, 1].find((factor) => factor * decade <= (x1 - x0) / 2);
    if (!(step >= 1 && step <= 1e5 && y1 - y0 < 1e6)) return canvas;
    const pixel = (x, y) => map.project(toMap([x, y]), tile.z).subtract(corner);
    for (let x = Math.floor(x0 / step - 1) * step; x < x1 + step; x += step) {
      for (let y = Math.floor(y0 / step - 1) * step; y < y1 + step; y += step) {
        const [here, east, north] = [pixel(x, y), pixel(x + step, y), pixel(x, y + step)];
        pen.stroke(new Path2D(`M${east.x} ${east.y}L${here.x} ${here.y}L${north.x} ${north.y}`));
        if (x % (2 * step) === 0 && y % (2 * step) === 0) pen.fillText(`${x}, ${y}`, here.x + 3, here.y - 3);
      }
    }
    return canvas;
  };
  return layer;
}

async function fetchJson(url) {
  const response = await fetch(url);
  if (!response.ok || response.redirected) throw new Error(response.status);
  return response.json();
}

// The buildings in view, and some around it. They are fetched again when the view leaves what was fetched.
function followView(map, url, words, say, afterLoading) {
  const shown = L.layerGroup().addTo(map);
  let covered, latest;
  const update = async () => {
    if (covered?.contains(map.getBounds())) return;
    const wanted = (latest = map.getBounds().pad(0.25));
    const bounds = [wanted.getSouthWest(), wanted.getNorthEast()].flatMap(toRd).map(Math.round);
    try {
      const { layers, note } = await fetchJson(`${url}&bounds=${bounds}`);
      if (wanted !== latest) return;
      shown.clearLayers();
      layers.forEach((layer) => shown.addLayer(groupOf(layer, words)));
      afterLoading(layers);
      if (note || !covered) say(note);
      covered = note ? null : wanted;
    } catch {
      say(words.failed);
    }
  };
  map.on("moveend", update);
  return update();
}

function searchAddresses(form, map, words, say, editor) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const answer = await fetchJson(`${form.dataset.address}?${new URLSearchParams(new FormData(form))}`).catch(() => ({ note: words.failed }));
    const choose = ({ name, x, y }) => {
      map.setView(toMap([x, y]), 17);
      const use = editor?.takesPoints && make("button", { className: "link", textContent: words.use, onclick: () => editor.setPoint([x, y]) });
      say(`${name}: ${Math.round(x)} ${Math.round(y)}`, ...(use ? [use] : []));
      if (use) use.focus();
    };
    const buttons = (answer.addresses ?? []).map((address) =>
      make("button", { className: "link", textContent: address.name, onclick: () => choose(address) }),
    );
    say(answer.note ?? "", ...buttons);
  });
}

// If the search fails, or the planner has already moved the map, it stays where it is.
async function goTo(q, url, map) {
  const before = map.getBounds();
  const answer = await fetchJson(`${url}?${new URLSearchParams({ q })}`).catch(() => ({}));
  const [place] = answer.addresses ?? [];
  if (place && map.getBounds().equals(before)) map.setView(toMap([place.x, place.y]), 13, { animate: false });
}

async function draw(element) {
  element.dataset.drawn = "no";
  await (leaflet ??= Promise.all(["leaflet.css", "leaflet.js", "proj4.js"].map(load)));
  projection ??= proj4("WGS84", RD);
  const { bounds, opensOn, layers, more, editing, tiles, credit } = JSON.parse(element.dataset.map);
  const words = element.dataset;
  const figure = element.closest("figure");
  const say = (...parts) => figure.querySelector(".map-says").replaceChildren(...parts);

  const map = L.map(element, { renderer: L.canvas({ tolerance: 3 }), zoomControl: false, attributionControl: false, zoomSnap: 0.25, minZoom: 6, maxZoom: 22 });
  map.fitBounds([toMap(bounds.slice(0, 2)), toMap(bounds.slice(2))]);
  L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  grid(map).addTo(map);
  if (tiles) {
    L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 22 }).once("tileerror", () => say(words.noTiles)).addTo(map);
    L.control.attribution({ prefix: make("span", { textContent: credit }).outerHTML }).addTo(map);
  }
  const groups = layers.map((layer) => groupOf(layer, words).addTo(map));
  const stack = () => groups.filter((group) => group.onTop).forEach((group) => group.bringToFront());
  let fetched = [];
  const renewLegend = () => {
    const view = L.bounds([map.getBounds().getSouthWest(), map.getBounds().getNorthEast()].map(toRd));
    showLegend(figure.querySelector(".legend"), [...layers, ...fetched], view, styleOf);
  };
  const afterLoading = (loaded) => {
    fetched = loaded;
    stack();
    renewLegend();
  };
  afterLoading([]);
  map.on("moveend", renewLegend);

  const editor = editing && (await import("./map-editing.js")).edit(map, figure, editing, words, say);
  const search = figure.querySelector("[data-address]");
  if (search) searchAddresses(search, map, words, say, editor);
  if (search && opensOn) await goTo(opensOn, search.dataset.address, map);
  if (more) await followView(map, more, words, say, afterLoading);
  element.leaflet = map;
  element.dataset.drawn = "yes";
}

const drawMaps = () => document.querySelectorAll("[data-map]:not([data-drawn])").forEach(draw);
drawMaps();
document.addEventListener("htmx:afterSettle", drawMaps);
