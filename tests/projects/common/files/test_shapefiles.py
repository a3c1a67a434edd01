import random
from functools import cache

import numpy as np
import pytest
from shapely import Point

from projects.common.files import gdal
from projects.surroundings.readers.geometry import read_geometry
from tests.files import items, read, written, zipped

NAME = "Café ‘De Reeën’"


@cache
def parts():
    return written("kaart.shp", {"kaart": [(Point(155_000, 463_000), {"naam": "#" * 40})]}, "EPSG:28992")


def saved(name, cpg=None, language=0):
    dbf = parts()["kaart.dbf"].replace(b"#" * 40, name.ljust(40))
    files = {"kaart.dbf": dbf[:29] + bytes([language]) + dbf[30:], "kaart.cpg": cpg}
    return zipped({name.upper(): part for name, part in (parts() | files).items() if part})


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    ("cpg", "language"), [(None, 0), (None, 0x57), (None, 2), ("UTF-8", 0), ("ANSI 1252", 0), ("88591", 0), ("9999", 0)]
)
def test_text_reads_right_whatever_is_stated(encoding, cpg, language):
    name = "Café De Reeën" if language == 2 else NAME
    assert items(read_geometry, saved(name.encode(encoding), cpg, language))[0].name == name


@pytest.mark.parametrize(
    ("name", "encoding", "cpg", "language"), [("Łódź", "cp1250", "1250", 0), ("Reeën", "cp850", None, 2)]
)
def test_a_stated_code_page_needs_no_note(name, encoding, cpg, language):
    reading = read(read_geometry, saved(name.encode(encoding), cpg, language))
    assert (reading.items[0].name, reading.notes) == (name, [])


def test_a_letter_that_was_cut_in_two():
    assert items(read_geometry, saved("één reeën café".encode()[:-1], "UTF-8"))[0].name == "één reeën caf\ufffd"


def test_a_field_of_lists(monkeypatch):
    library = gdal.library()
    plain = library.raw.read

    def with_lists(*arguments, **options):
        *rest, [names] = plain(*arguments, **options)
        names[0] = np.array([1, 2])
        return *rest, [names]

    content = written("kaart.gpkg", {"laag": [(Point(155_000, 463_000), {"naam": "a"})]})["kaart.gpkg"]
    monkeypatch.setattr(library.raw, "read", with_lists)
    assert read(read_geometry, content).sample == [["[1, 2]"]]


def test_a_damaged_part_gives_shapes_or_a_problem():
    chance = random.Random(1)
    for name in ["kaart.prj", "kaart.cpg", "kaart.dbf"] * 15:
        part = bytearray(parts()[name])
        for _change in range(3):
            part[chance.randrange(len(part))] = chance.randrange(256)
        reading = read(read_geometry, zipped(parts() | {name: bytes(part)}))
        assert bool(reading.items) != bool(reading.problem)
