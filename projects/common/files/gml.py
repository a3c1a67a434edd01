"""GML is read without GDAL, which follows its links and takes a label's point for the object."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from projects.common.files import limits, tables
from projects.common.files.dialogue import Dialogue, Refusal, listed
from projects.common.files.gml_features import Document, Feature, FeatureType, value
from projects.common.files.gml_layers import choose_layer

_DECLARATION = re.compile(rb"\A\s*(?:<\?xml[^>]*>)?")
_GML = re.compile(rb"opengis\.net/(?:gml|wfs)")


def _check(content: bytes) -> None:
    top = content[:20_000]
    if b"<!DOCTYPE" in content or b"<!ENTITY" in content:
        raise Refusal(_("An XML file with a DOCTYPE or entities is not read."))
    if not _GML.search(content) or b"lvbag/extract" in top:
        raise Refusal(_("This XML file is no GML. Save it as GeoPackage, GeoJSON or CSV."))


def _note_missing(document: Document, dialogue: Dialogue) -> None:
    """A WFS gives its answer in pages."""
    stated = map(document.attribute, ("numberMatched", "numberReturned", "numberOfFeatures"))
    total = max((int(text) for text in stated if re.fullmatch(r"[0-9]{1,15}", text)), default=0)
    if total > document.count:
        dialogue.note_incomplete(document.count, total)
    elif document.is_truncated() or document.attribute("next") or document.attribute("previous"):
        dialogue.note_incomplete(document.count, None)


def _table(layer: FeatureType, crs: str, dialogue: Dialogue) -> tables.FileTable:
    features, width = layer.features, len(layer.columns)
    parcel = [layer.column("kadastralegemeente", "kadastralegemeentewaarde", "akrkadastralegemeentecode")]
    parcel += layer.column("sectie"), layer.column("perceelnummer")
    has_parcel_names = None not in parcel[1:] and layer.column("naam", "name") is None

    def added(feature: Feature, index: int) -> str:
        return layer.name if index == 0 else " ".join(value(feature, part) for part in parcel)

    def column(index: int, count: int) -> Iterable[str]:
        if index < width:
            return (value(feature, index) for feature in features[:count])
        return (added(feature, index - width) for feature in features[:count])

    # Among real geometries, an object with only a label has no location.
    only_labels = all(feature.is_label or not feature.wkb for feature in features)
    wkb = [None if feature.is_label and not only_labels else feature.wkb for feature in features]
    names = [*layer.columns, "feature_type", *["naam"] * has_parcel_names]
    return tables.from_layer(names, column, wkb, dialogue, crs=crs)


def read_gml(content: bytes, dialogue: Dialogue) -> tables.FileTable:
    """`content` is in UTF-8, whatever it declares."""
    _check(content)
    document = Document(_DECLARATION.sub(b"", content, count=1), dialogue)
    limits.check_layers(len(document.types))
    _note_missing(document, dialogue)
    layer = choose_layer(list(document.types.values()), dialogue)
    systems = sorted({feature.crs for feature in layer.features} - {""})
    if len(systems) > 1:
        message = _("The layer mixes coordinate systems: %(names)s. Export it in one system.")
        raise Refusal(message % {"names": listed(systems)})
    if taken := sorted({feature.taken for feature in layer.features} - {""}):
        dialogue.note(_("Of objects with several geometries, this one was read: %(names)s.") % {"names": listed(taken)})
    return _table(layer, "".join(systems), dialogue)
