"""This offers the objects of a GML file as layers, in the words of a plan, the BGT or the cadastral map."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.files.dialogue import Dialogue, Refusal, short
from projects.common.files.gml_features import Feature, FeatureType, value

PLAN_BOUNDARY = re.compile(
    r"(?:(?:bestemmings|structuurvisie|geometrie|provinciaal|nationaal)?plan|besluit)gebied(?:[_ ]?(?:[agprx]|pcp))?",
    re.IGNORECASE,
)
_NAMED = ("enkelbestemming", "dubbelbestemming", "functieaanduiding", "gebiedsaanduiding", "besluitvlak", "locatie")
_FIRST = ("bouwvlak", *_NAMED)
_MAX_NAMES = 200
_ENDS = ("eindregistratie", "terminationdate", "objecteindtijd", "endlifespanversion")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def _current(kind: FeatureType) -> list[Feature]:
    """A download of the BGT holds every version that an object has had."""
    if kind.column("gebruiksdoel", "voorkomenidentificatie") is not None:
        return kind.features  # The population reader knows the versions of the BAG.
    registered, status = kind.column("tijdstipregistratie"), kind.column("bgtstatus")
    names = _ENDS if registered is None else (*_ENDS, "eindgeldigheid")
    ends = [column for column in map(kind.column, names) if column is not None]
    if registered is None and not ends:
        return kind.features
    identity, today = kind.column("lokaalid", "identificatielokaalid", "identificatie"), date.today().isoformat()

    def is_over(feature: Feature) -> bool:
        days = (_DAY.match(value(feature, column)) for column in ends)
        return any(day and day[0] <= today for day in days) or value(feature, status) == "historie"

    keys = [(value(item, registered) and value(item, identity)) or at for at, item in enumerate(kind.features)]
    newest: dict[object, str] = {}
    for key, feature in zip(keys, kind.features, strict=True):
        newest[key] = max(newest.get(key, ""), value(feature, registered))
    versions = zip(keys, kind.features, strict=True)
    return [feature for key, feature in versions if value(feature, registered) == newest[key] and not is_over(feature)]


def _family(kind: FeatureType) -> str:
    return kind.name.lower().partition("_")[0]


def _order(kind: FeatureType) -> int:
    if PLAN_BOUNDARY.fullmatch(kind.name):
        return -1
    return _FIRST.index(_family(kind)) if _family(kind) in _FIRST else len(_FIRST)


def _label(kind: FeatureType) -> str:
    labels = {
        "bouwvlak": _("Bouwvlakken"),
        "enkelbestemming": _("All enkelbestemmingen"),
        "dubbelbestemming": _("All dubbelbestemmingen"),
        "functieaanduiding": _("All functieaanduidingen"),
        "gebiedsaanduiding": _("All gebiedsaanduidingen"),
        "locatie": _("All locations"),
        "buildingpart": _("Buildings"),
        "perceel": _("Parcels"),
    }
    return _("Plan boundary") if PLAN_BOUNDARY.fullmatch(kind.name) else labels.get(kind.name.lower(), short(kind.name))


def _options(kind: FeatureType) -> dict[str, str]:
    """Offer a type as a whole, and the functions of a plan also by their names."""
    is_only_boundary = len(kind.features) == 1 and PLAN_BOUNDARY.fullmatch(kind.name)
    options = {kind.name: _label(kind) + ("" if is_only_boundary else f" ({formats.fixed(len(kind.features))})")}
    if _family(kind) in _NAMED:
        column = kind.column("naam")
        counts = Counter(short(value(feature, column), 200) for feature in kind.features)
        prefix = "" if _family(kind) in ("enkelbestemming", "locatie") else f"{short(kind.name)}: "
        for name in sorted(filter(None, counts), key=str.casefold) if len(counts) <= _MAX_NAMES else ():
            options[f"{kind.name}:{name}"] = f"{prefix}{short(name, 80)} ({formats.fixed(counts[name])})"
    return options


def choose_layer(types: list[FeatureType], dialogue: Dialogue) -> FeatureType:
    placed = {kind.name: kind for kind in types if any(feature.wkb for feature in kind.features)}
    if not placed:
        raise Refusal(_("The file holds no geometry."))
    current = (replace(kind, features=_current(kind)) for kind in sorted(placed.values(), key=_order))
    layers = {kind.name: kind for kind in current if kind.features}
    if not layers:
        raise Refusal(_("Everything in the file is demolished, withdrawn or ended."))
    options = {key: label for kind in layers.values() for key, label in _options(kind).items()}
    key = next(iter(layers))
    if len(layers) > 1 and not PLAN_BOUNDARY.fullmatch(key):
        key = dialogue.layer("layer", list(layers), options.items())
    elif len(options) > 1:
        key = dialogue.choose("layer", _("Layer"), options.items(), key)
        if len(layers) > 1 and dialogue.options.answers.get("layer") != key:
            dialogue.note(_("The plan boundary was read. The other parts of the plan can be chosen as a layer."))
    type_name, _colon, name = key.partition(":")
    layer = layers[type_name]
    if ended := len(placed[type_name].features) - len(layer.features):
        dialogue.note(_("Ended objects and earlier versions, left out: %(count)s.") % {"count": formats.fixed(ended)})
    if name:
        column = layer.column("naam")
        layer.features = [feature for feature in layer.features if short(value(feature, column), 200) == name]
    return layer
