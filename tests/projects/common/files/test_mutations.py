"""Whatever is damaged in a file, each reader gives items or a problem."""

import io
import json
import random
import re
import zipfile
from pathlib import Path

import pytest

from projects.sources.curve_reader import read_curves
from projects.surroundings.readers.geometry import read_geometry
from projects.surroundings.readers.imev import read_imev
from projects.surroundings.readers.population import read_population
from tests.files import items, read, zipped
from tests.projects.common.files.samples import FORMATS, MAPS, TABLES, sample
from tests.projects.surroundings.test_imev import HERE, station, thing

READERS = [read_geometry, read_population, read_curves, read_imev]
CURVE = [["N", "F"], [10, 2e-6], [50, 4e-8]]
OTHERS = {
    **{f"curve {kind}": (read_curves, lambda make=make: make(CURVE)) for kind, make in TABLES.items()},
    "xls": (read_curves, (Path(__file__).parents[2] / "sources/fictional-curves.xls").read_bytes),
    "imev": (read_imev, lambda: json.dumps(station(thing("Vulpunt", HERE))).encode()),
}
WORDS = [b"", b"0", b"-1", b"1e999", b"NaN", b"null", b"[]", b"{}", b'""', b"9" * 30, b"true"]


def mutated(content, chance):
    if content.startswith(b"PK") and chance.random() < 0.8:  # A checksum would stop most damage from outside.
        archive = zipfile.ZipFile(io.BytesIO(content))
        members = {name: archive.read(name) for name in archive.namelist()}
        (name,) = chance.choices(list(members), [len(part) for part in members.values()])
        return zipped(members | {name: mutated(members[name], chance)})
    words = list(re.finditer(rb'"[^"<>]*"|[\w.]+', content))
    if words and b"\0" not in content and chance.random() < 0.7:
        word = chance.choice(words)
        return content[: word.start()] + chance.choice([*WORDS, chance.choice(words)[0]]) + content[word.end() :]
    changed = bytearray(content)
    for _byte in range(1 + len(content) // 2000):
        changed[chance.randrange(len(changed))] = chance.randrange(256)
    return bytes(changed)


@pytest.mark.parametrize("kind", [*FORMATS, *OTHERS])
def test_a_mutated_file_gives_items_or_a_problem(kind, cases=40, seed=4):
    own, make = OTHERS.get(kind, (read_geometry, lambda: sample(kind)))
    whole, chance = make(), random.Random(seed)
    assert items(own, whole)
    is_slow = kind.endswith(("xlsx", "ods", "xls"))  # Each workbook starts a process.
    for case in range(cases // 10 if is_slow else cases):
        content = mutated(whole, chance)
        for reader in dict.fromkeys([own, READERS[case % 4]]):
            reading = read(reader, content)
            assert bool(reading.items) != bool(reading.problem)


@pytest.mark.parametrize("kind", MAPS)
def test_half_a_map_is_refused(kind):
    assert read(read_geometry, sample(kind)[: len(sample(kind)) // 2]).problem
