"""This recognises the coordinate system that a file declares, and gives its code.

A description can name files and addresses for PROJ to open. So PROJ converts only by a code from its own database.
"""

import re
from functools import lru_cache
from typing import Any

from projects.common.files.dialogue import short

UNDECLARED, RD, LON_LAT, WEB_MERCATOR, LAMBERT_72 = 0, 28992, 4326, 3857, 31370
# Numbers without a declaration are tried in these. UTM on WGS 84 differs by less than a metre from that on ETRS89.
USUAL = {
    RD: "RD",
    WEB_MERCATOR: "Web Mercator",
    25831: "UTM 31N",
    25832: "UTM 32N",
    LAMBERT_72: "Lambert 72",
    3812: "Lambert 2008",
    3035: "LAEA",
}
_SAME = {
    7415: RD,
    **dict.fromkeys((4258, 4937, 4979, 9286), LON_LAT),
    **dict.fromkeys((3785, 102100, 102113, 900913), WEB_MERCATOR),
}
_CODE = re.compile(r"(?:^|(?:epsg|esri)\D{0,6}(?:[\d.]{1,8}[:/])?)(\d{4,6})(?!\d)", re.IGNORECASE)
_NAMES = {
    UNDECLARED: r"(?:epsg|none)?[01]?|none|null|undefined\w*|unknown|(?:localcs|engcrs).*",
    RD: r"(?:amersfoort)?rd(?:new)?|rijksdriehoeks?stelsel",
    LON_LAT: r"\w*crs84h?|wgs(?:19)?84|etrs(?:19)?89",
}
_WKT = re.compile(r'\s*[A-Z_]+\s*\[\s*"([^"]*)"', re.IGNORECASE)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d{4,6})"?\s*\]\s*\]\s*$', re.IGNORECASE)
_PARAMETER = re.compile(r'PARAMETER\["[^"]*",\s*(\d{1,9}(?:\.\d+)?)', re.IGNORECASE)
# Programs name and round these systems in many ways, but their origins and central meridians are unmistakable.
_ORIGINS = {RD: {155_000, 463_000, 5.39}, LAMBERT_72: {150_000, 5_400_088, 4.37}, 3812: {649_328, 665_262, 4.36}}
_WEB_MERCATOR = re.compile(r"mercator.auxiliary.sphere|(?:pseudo|web).mercator", re.IGNORECASE)
_EXTRAS = re.compile(r',\s*(?:AUTHORITY|AXIS|TOWGS84|EXTENSION)\[(?:"[^"]*"|[^\]"])*\]')
_PLAIN = re.compile(r'(?:(?:PROJCS|GEOGCS|DATUM|SPHEROID|PRIMEM|UNIT|PROJECTION|PARAMETER)\["\w*"|[-+\d.eE,\]\s])+')
JSON_MEMBERS = ("crs", "spatialReference", "srsName", "srsname", "srid")
_MAX_LENGTH = 10_000


@lru_cache(maxsize=64)
def definition(code: int) -> Any:
    """Give PROJ's flat system for a code, or None."""
    from pyproj import CRS, exceptions

    for authority in ("EPSG", "ESRI"):
        try:
            system = CRS.from_authority(authority, code).to_2d()
        except exceptions.CRSError:
            continue
        return system if system.is_projected or system.is_geographic else None
    return None


def _identified(wkt: str) -> int | None:
    """PROJ compares the description with its database, once nothing but words and numbers is left of it."""
    from pyproj import CRS, exceptions

    plain = re.sub(r'"([^"]*)"', lambda name: '"' + re.sub(r"[\W_]+", "_", name[1]) + '"', _EXTRAS.sub("", wkt))
    if not _PLAIN.fullmatch(plain):
        return None
    try:
        found = CRS.from_wkt(plain).list_authority(min_confidence=70)
    except exceptions.CRSError:
        return None
    return next((int(match.code) for match in found if match.auth_name in ("EPSG", "ESRI")), None)


def _from_wkt(wkt: str) -> int | None:
    wkt = re.split(r",\s*VERTCS\[", wkt)[0]
    if match := _OWN_CODE.search(wkt):
        return int(match[1])
    if _WEB_MERCATOR.search(wkt):
        return WEB_MERCATOR
    numbers = {round(value, 2 if value < 180 else 0) for value in map(float, _PARAMETER.findall(wkt))}
    return next((code for code, origin in _ORIGINS.items() if origin <= numbers), None) or _identified(wkt)


@lru_cache(maxsize=64)
def _recognised(text: str) -> int | None:
    squeezed = re.sub(r"[^a-z0-9]", "", text.lower())
    for named, pattern in _NAMES.items():
        if re.fullmatch(pattern, squeezed):
            return named
    code = _from_wkt(text) if _WKT.match(text) else int(match[1]) if (match := _CODE.search(text)) else None
    code = code and _SAME.get(code, code)
    return code if code and (code in (LON_LAT, *USUAL) or definition(code)) else None


def recognise(declared: str) -> int | None:
    """Take a code, a URN, an address or WKT. Give None for a system that is not known."""
    return _recognised(declared[:_MAX_LENGTH].strip())


def name(code: int) -> str:
    return f"{USUAL.get(code) or definition(code).name} ({'ESRI' if code > 99_999 else 'EPSG'}:{code})"


def given_name(declared: str) -> str:
    match = _WKT.match(declared)
    return short(match[1] if match else declared)


def in_json(item: dict[str, Any]) -> str:
    """Give what an object of GeoJSON, Esri JSON or IMEV declares."""
    given = next(filter(None, map(item.get, JSON_MEMBERS)), "")
    if not isinstance(given, dict):
        return str(given)
    values = given | given["properties"] if isinstance(given.get("properties"), dict) else given
    if code := values.get("latestWkid") or values.get("wkid") or values.get("code"):
        return f"EPSG:{code}" if str(code).lstrip("-").isdecimal() else str(code)
    # A link is not followed, so it says something only if it holds a code.
    link = str(values.get("href"))
    return str(
        values.get("name") or values.get("wkt") or values.get("wkt2") or (link if "epsg" in link.lower() else "")
    )
