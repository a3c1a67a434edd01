"""Pieces of fictional GML, as plans and registers lay it out."""

from shapely import Point, box

from tests.files import gml_shape

SPACES = 'xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns="urn:proef"'
POINT = gml_shape(Point(155_001, 463_001))


def square(side):
    return gml_shape(box(155_000, 463_000, 155_000 + side, 463_000 + side))


def tag(name, *inside, **values):
    fields = "".join(f"<{key}>{text}</{key}>" for key, text in values.items())
    return f"<{name}>{fields}{''.join(inside)}</{name}>"


def collection(*features, root="FeatureCollection", member="featureMember", attributes=""):
    return f"<{root} {SPACES} {attributes}>{''.join(tag(member, feature) for feature in features)}</{root}>"


LABEL = tag("labelInfo", tag("Label", tag("positie", tag("Labelpositie", plaatsingspunt=POINT)), tekst="W"))
PLAN = collection(
    tag("MetadataIMRObestand", datasetTitel="Proefakker"),
    tag("Enkelbestemming", LABEL, naam="Wonen", geometrie=square(10)),
    tag("Enkelbestemming", LABEL, naam="Wonen", geometrie=tag("PuntLijnVlak", geometrieVlak=square(20))),
    tag("Enkelbestemming", naam="Café", geometrie=square(30)),
    tag("Functieaanduiding", naam="kantoor", geometrie=square(4)),
    tag("Bouwvlak", naam="bouwvlak", geometrie=square(5)),
    tag("Bestemmingsplangebied", tag("norm", "A") * 2, tag("bron", naam="BGT"), naam="Akker", geometrie=square(100)),
    root="FeatureCollectionIMRO",
)
