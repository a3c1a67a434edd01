import pytest

from projects.surroundings.readers.population import read_population
from projects.surroundings.readers.use_words import uses_in
from tests.files import items, read

EXAMPLES = {
    "industry": "transportbedrijf; Bezorgbedrijf; bedrijventerrein; bedrijfshal; sportartikelenfabriek; "
    "Bedrijf t/m categorie 3.2; industriefunctie",
    "care": "zorgboerderij; woonzorgcentrum; woonfunctie voor zorg; gezondheidszorgfunctie; Ziekenhuizen; care home",
    "shop": "sportwinkel; woonboulevard; winkelcentrum; woonwinkels; winkel zonder woning",
    "office": "zorgkantoor; Kantoren; kantoorpand; transportkantoor",
    "sport": "sportschool; sporthal; sportfunctie; Sports hall",
    "school": "basisschool De Ster; schoolgebouw; onderwijsfunctie",
    "education": "middelbare school; voortgezet onderwijs; high school",
    "childcare": "bijeenkomstfunctie voor kinderopvang; crèche; day care; kinderdagverblijven",
    "lodging": "recreatiewoningen; vakantiepark; logiesfunctie",
    "meeting": "horecabedrijf; sportcafé; kerkgebouw; bijeenkomstfunctie",
    "dwelling": "bedrijfswoning; eengezinswoningen; appartementencomplex; woonfunctie; Wonen - 1",
    "cells": "celfunctie; cellencomplex",
    "other": "parkeergarage; overige gebruiksfunctie",
    "dwelling shop": "winkel met bovenwoning; woon- en winkelfunctie; winkel-woning",
    "": "autorijschool; geen woning; niet-woning; voormalige school; kerkhof; transport; dierenpension; schoolplein",
}


@pytest.mark.parametrize("uses", EXAMPLES)
def test_a_use_is_known_by_whole_words(uses):
    texts = EXAMPLES[uses].split("; ")
    assert {text: uses_in(text) for text in texts} == dict.fromkeys(texts, frozenset(uses.split()))


def test_the_user_can_say_what_an_unrecognised_use_is():
    text = "x;y;functie;bvo\n" + "\n".join(f"155000;463000;atelier {number};300" for number in range(30))
    reading = read(read_population, text)
    assert [item.persons() for item in reading.items] == [None] * 30
    assert sum(choice.key.startswith("use_") for choice in reading.choices) == 10
    assert items(read_population, text, {"use_atelier-0": "office"})[0].persons() == pytest.approx((10, 0))


def test_a_use_that_is_half_recognised_is_named():
    assert "woning en sauna" in " ".join(read(read_population, "x;y;functie\n155000;463000;woning en sauna").notes)
