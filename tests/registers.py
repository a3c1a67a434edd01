"""A stand-in for the public map services, on a free loopback port. All its data is fictional.

with stand_in() as registers:
    ...  # use registers.settings as Django settings or as environment variables
    registers.mode = "error"
"""

import io
import json
import re
import threading
from contextlib import contextmanager, suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import shapely
from PIL import Image
from pyproj import Transformer
from shapely.geometry import Point, mapping

X, Y = 155_000, 463_000
ADDRESS = "Proefstraat 1, 1234AB Proefdorp"
STATION = "Tankstation De Proef"
TILE_COLOUR = (226, 232, 222)
# Of the 40 objects in `buildings`, all within 200 m of (X, Y).
COUNTED, WITHOUT_USE = 38, 3

MODES = {
    "normal": "answers as described",
    "empty": "finds nothing, and has blank tiles",
    "paged": "gives at most 7 features a page",
    "uncounted": "as paged, and states no total",
    "lonlat": "answers in lon/lat",
    "latlon": "answers in lat/lon",
    "unfiltered": "ignores bbox and cql_filter",
    "moved": "redirects within its own host",
    "slow": "waits `delay` seconds before each answer",
    "dripping": "sends the body byte by byte",
    "dripping_headers": "sends the headers byte by byte",
    "error": "answers HTTP 503",
    "exception": "answers HTTP 200 with an exception report",
    "malformed": "sends half a document as if it were whole",
    "truncated": "hangs up halfway through the body",
    "wrong_shape": "sends JSON of something else",
    "no_content": "answers HTTP 204",
    "hangs_up": "hangs up without a word",
    "huge": "sends 33 MB",
    "redirect": "redirects to `elsewhere`, or else in a circle",
    "repeating": "as uncounted, and ignores startIndex",
    "miscounted": "states one more than it has",
    "fails_later": "as paged, with HTTP 503 after the first page",
}
_SMALL_PAGES = ("paged", "uncounted", "repeating", "fails_later")
_WFS = {"service": "WFS", "version": "2.0.0", "request": "GetFeature", "outputFormat": "application/json"}
_WFS_OPTIONS = {"typeNames", "srsName", "count", "startIndex", "sortBy", "bbox", "cql_filter"}
_REPORT = (
    b'<?xml version="1.0"?><ows:ExceptionReport><ows:Exception exceptionCode="NoApplicableCode"/></ows:ExceptionReport>'
)


def building(number, x, y, use="woonfunctie", **fields):
    return Point(x, y), {
        "identificatie": f"999901{number:010}",
        "oppervlakte": 110,
        "status": "Verblijfsobject in gebruik",
        "gebruiksdoel": use,
        "openbare_ruimte": "Proefstraat",
        "huisnummer": number,
        "huisletter": "",
        "toevoeging": None,
        "pandidentificatie": f"999910{number:010}",
        "pandstatus": "Pand in gebruik",
    } | fields


def buildings():
    special = {
        31: {"use": "kantoorfunctie", "oppervlakte": 3000},
        32: {"use": "winkelfunctie", "oppervlakte": 400},
        33: {"use": "onderwijsfunctie", "oppervlakte": 1200},
        34: {"use": "winkelfunctie,woonfunctie", "oppervlakte": 200},
        35: {"status": "Verblijfsobject ingetrokken"},
        36: {"pandstatus": "Pand gesloopt"},
        37: {"use": ""},
        38: {"use": None},
        39: {"use": ""},
    }
    rows = [building(n, X - 70 + n % 8 * 20, Y + 20 + n // 8 * 20, **special.get(n, {})) for n in range(1, 41)]
    return [*rows, rows[6]]  # an object with two addresses comes twice


def layers():
    place = Point(X + 40, Y - 40)
    station = {"bedrijfsnaam": STATION, "evactiviteit": "TankenLPG", "eind_geldigheid": None}
    propane = {"chemischeNaam": "propaan"}
    closed = {"identificatie": "proef.9", "bedrijfsnaam": "Gesloten Depot", "eind_geldigheid": "2020-01-01T00:00:00Z"}
    return {
        "ev_activiteiten": [(place, station | {"identificatie": "proef.1"}), (Point(X - 90, Y - 60), closed)],
        "ev_brandaandachtsgebieden": [
            (place.buffer(60), station | {"identificatie": "proef.2", "maatgevende_stof": propane})
        ],
        "ev_explosieaandachtsgebieden": [
            (place.buffer(160), station | {"identificatie": "proef.3", "maatgevende_stof": json.dumps(propane)})
        ],
        "ev_gifwolkaandachtsgebieden": [],
        "bn_explosieaandachtsgebieden": [],
        "bl_explosieaandachtsgebieden": [],
        "bl_buisleidingreferentie": [],
    }


def pipe(number, line, **fields):
    """A piece of pipeline, whose numbers the REV gives as strings."""
    return line, {
        "identificatie": f"buis.{number}",
        "diameter": "914",
        "buisleidingproduct": "naturalGas",
        "buisleidingcategoriestof": "aardgas",
        "bovenkantbuis": "-1.2",
    } | fields


def png(image):
    image.save(output := io.BytesIO(), "PNG")
    return output.getvalue()


@cache
def _plain_tile(colour):
    return png(Image.new("RGBA", (256, 256), colour))


@cache
def _to_lon_lat():
    return Transformer.from_crs(28992, 4326, always_xy=True)


class Refused(Exception):
    pass


class StandIn:
    def __init__(self, url):
        self.url = url
        self.settings = {
            "GRISK_TILES_URL": url + "/tiles/{z}/{x}/{y}.png",
            "GRISK_ADDRESS_URL": url + "/locatieserver",
            "GRISK_BAG_URL": url + "/bag",
            "GRISK_REV_URL": url + "/rev",
        }
        # As environment variables, these leave the choice to the administrator.
        self.behind_the_switch = {name.replace("GRISK_", "GRISK_PUBLIC_"): url for name, url in self.settings.items()}
        self.stopped = threading.Event()
        self.reset()

    def reset(self):
        self.mode = "normal"
        self.delay = 2.0
        self.elsewhere = ""
        self.requests = []  # (path, parameters)
        self.addresses = [{"weergavenaam": ADDRESS, "centroide_rd": f"POINT({X} {Y})", "gemeentecode": "9999"}]
        self.buildings = buildings()  # (geometry, fields), as are the layers
        self.layers = layers()
        self.tile = lambda z, x, y: _plain_tile(TILE_COLOUR)
        self.edit = lambda answer: answer  # a last change to any JSON answer

    def answer(self, path, query):
        if tile := re.fullmatch(r"/tiles/(1?\d)/(\d+)/(\d+)\.png", path):
            _only(query, set())
            body = _plain_tile((0, 0, 0, 0)) if self.mode == "empty" else self.tile(*map(int, tile.groups()))
            return "image/png", body
        if path == "/rev" and query.get("request") == "GetCapabilities":
            _only(query, {"service", "version", "request"})
            names = "".join(f"<FeatureType><Name>rev_public:{name}</Name></FeatureType>" for name in self.layers)
            listed = f"<wfs:WFS_Capabilities><FeatureTypeList>{names}</FeatureTypeList></wfs:WFS_Capabilities>"
            return "text/xml", listed.encode()
        services = {"/locatieserver/free": self._search, "/bag": self._bag, "/rev": self._rev}
        if path not in services:
            raise Refused
        return "application/json", json.dumps(self.edit(services[path](query))).encode()

    def _search(self, query):
        _only(query, {"q", "fl", "fq", "rows"})
        rows = int(query.get("rows", 10))
        if rows > 100 or re.search(r'[:"(){}\[\]^~\\/]', query["q"]):
            raise Refused
        if self.mode == "empty":
            return {"response": {"numFound": 0, "start": 0}}
        fields = re.split("[, ]", query.get("fl", "*"))
        docs = [{key: doc[key] for key in doc if key in fields or "*" in fields} for doc in self.addresses]
        return {"response": {"numFound": len(docs) + (self.mode == "miscounted"), "start": 0, "docs": docs[:rows]}}

    def _bag(self, query):
        if query["typeNames"] != "bag:verblijfsobject":
            raise Refused
        rows = self.buildings
        if "bbox" in query and self.mode != "unfiltered":  # cql_filter is ignored here
            *corners, crs = query["bbox"].split(",")
            if crs != "EPSG:28992":
                raise Refused
            box = shapely.box(*map(float, corners))
            rows = [row for row in rows if box.intersects(row[0])]
        return self._page(rows, query)

    def _rev(self, query):
        space, layer = query["typeNames"].split(":")
        near = re.fullmatch(r"DWITHIN\(geometrie,POINT\((\S+) (\S+)\),(\S+),meters\)", query["cql_filter"])
        if space != "rev_public" or not near:
            raise Refused
        x, y, radius = map(float, near.groups())
        rows = [row for row in self.layers[layer] if self.mode == "unfiltered" or row[0].dwithin(Point(x, y), radius)]
        return self._page(rows, query)

    def _page(self, rows, query):
        _only(query, _WFS.keys() | _WFS_OPTIONS)
        if not _WFS.items() <= query.items():
            raise Refused
        if self.mode == "empty":
            rows = []
        if "sortBy" in query:
            rows = sorted(rows, key=lambda row: row[1][query["sortBy"]])
        start = 0 if self.mode == "repeating" else int(query.get("startIndex", 0))
        size = min(int(query.get("count", 1000)), 7 if self.mode in _SMALL_PAGES else 1000)
        page = [
            {"type": "Feature", "id": f"row.{number}", "geometry": mapping(self._placed(place)), "properties": fields}
            for number, (place, fields) in enumerate(rows[start : start + size], start)
        ]
        total = "unknown" if self.mode in ("uncounted", "repeating") else len(rows) + (self.mode == "miscounted")
        return {"type": "FeatureCollection", "features": page, "numberMatched": total, "numberReturned": len(page)}

    def _placed(self, geometry):
        if self.mode not in ("lonlat", "latlon"):
            return geometry
        geometry = shapely.transform(geometry, _to_lon_lat().transform, interleaved=False)
        return shapely.transform(geometry, lambda points: points[:, ::-1]) if self.mode == "latlon" else geometry


def _only(query, known):
    if query.keys() - known:
        raise Refused


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        with suppress(ConnectionError):  # the client gave up, as it should in many modes
            self._respond(self.server.stand_in)

    def _respond(self, stand_in):
        mode, url = stand_in.mode, urlsplit(self.path)
        query = dict(parse_qsl(url.query, keep_blank_values=True))
        stand_in.requests.append((url.path, query))
        if mode not in MODES:
            raise ValueError(f"The stand-in has no mode {mode!r}")
        if mode == "redirect":
            return self._send(302, location=stand_in.elsewhere + self.path)
        if mode == "moved" and not url.path.startswith("/new/"):
            return self._send(301, location="/new" + self.path)
        if mode == "error" or (mode == "fails_later" and int(query.get("startIndex", 0))):
            return self._send(503)
        try:
            kind, body = stand_in.answer(url.path.removeprefix("/new"), query)
        except (Refused, KeyError, ValueError):
            return self._send(400, _REPORT, "text/xml")
        match mode:
            case "slow":
                stand_in.stopped.wait(stand_in.delay)
                self._send(200, body, kind)
            case "dripping":
                self._send(200, b"", kind, length=len(body))
                self._drip(body)
            case "dripping_headers":
                self._drip(b"HTTP/1.0 200 OK\r\nServer: " + b"x" * 200 + b"\r\n\r\n" + body)
            case "exception":
                self._send(200, _REPORT, "text/xml")
            case "malformed":
                self._send(200, body[: len(body) // 2], kind)
            case "truncated":
                self._send(200, body[: len(body) // 2], kind, length=len(body))
            case "wrong_shape":
                self._send(200, b'{"status": "ok"}', "application/json")
            case "no_content":
                self._send(204)
            case "huge":
                self._send(200, body.ljust(33 * 2**20), kind)
            case "hangs_up":
                pass
            case _:
                self._send(200, body, kind)

    def _send(self, status, body=b"", kind="text/plain", length=None, location=""):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(length or len(body)))
        self.send_header("Access-Control-Allow-Origin", "*")
        if location:
            self.send_header("Location", location)
        self.end_headers()
        self.wfile.write(body)

    def _drip(self, data):
        for index in range(len(data)):
            if self.server.stand_in.stopped.wait(0.02):
                return
            self.wfile.write(data[index : index + 1])


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # a map asks for its tiles all at once


@contextmanager
def stand_in():
    with _Server(("127.0.0.1", 0), _Handler) as server:
        server.stand_in = StandIn(f"http://127.0.0.1:{server.server_port}")
        thread = threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True)
        thread.start()
        try:
            yield server.stand_in
        finally:
            server.stand_in.stopped.set()
            server.shutdown()
            thread.join()
