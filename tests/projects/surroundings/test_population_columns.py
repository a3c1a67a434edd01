import random
from datetime import date

import pytest
from shapely import box

from projects.surroundings.readers.population import read_population
from tests.files import MAP_FORMATS, items, open_questions, read, xlsx

SITE = box(155_000, 463_000, 155_200, 463_200)  # 4 hectares
YEAR = date.today().year


def table(header, *rows):
    return "\n".join([f"wkt;{header}", *(f"{SITE.wkt};{row}" for row in rows)])


def total(content, answers=None):
    persons = [item.persons() for item in items(read_population, content, answers)]
    return None if None in persons else pytest.approx(tuple(map(sum, zip(*persons, strict=True))))


def notes(content, answers=None):
    return " ".join(read(read_population, content, answers).notes)


# A dwelling holds 2.4 residents, of whom half are at home by day. An office has 30 m² for each person.
@pytest.mark.parametrize(
    ("header", "row", "persons"),
    [
        ("BU_CODE;BEV_DICHTH", "BU99990001;500", (10, 20)),
        ("Bevolkingsdichtheid", "5000", (100, 200)),
        ("Bevolkingsdichtheid_33", "500", (10, 20)),
        ("bevolkingsdichtheid_inwoners_per_km2", "5000", (100, 200)),
        ("Personen/km²", "5000", (200, 200)),
        ("Dichtheid (p/ha)", "40", (160, 160)),
        ("personenperha", "40", (160, 160)),
        ("dichtheid", "40 pers/ha", (160, 160)),
        ("Woningen per ha", "25", (120, 240)),
        ("Woningdichtheid (won/ha)", "25", (120, 240)),
        ("Personen per ha dag;Personen per ha nacht", "40;5", (160, 20)),
        ("Inwoners;Dichtheid", "200;50", (100, 200)),
        ("InwonersTotaal;Inwoners0Tot15Jaar", "200;30", (100, 200)),
        ("k_0Tot15Jaar_8;AantalInwoners_5;HuishoudensTotaal_28", "30;200;90", (100, 200)),
        ("P_00_14_JR;AANT_INW;AANT_MAN;WONINGEN;BU_CODE", "15;200;99;80;BU99990001", (100, 200)),
        ("INW_014;INW_1524;INWONER;P_KOOPWON", "10;20;200;50", (100, 200)),
        ("buurtcode;aantal_personen_met_uitkering;aantal_inwoners", "BU99990001;10;200", (100, 200)),
        ("Bevolking/Aantal inwoners (aantal)", "200", (100, 200)),
        ("BevolkingOp1Januari_1", "200", (100, 200)),
        ("Dag;Nacht;Dichtheid", "30;60;5", (30, 60)),
        ("Functie;vloeropper", "kantoor;900", (30, 0)),
        ("Inwoners (x 1 000)", "0,2", (100, 200)),
        ("Personen;Dag (%);Nacht (%)", "600;50;100", (300, 600)),
        ("Personen;% dag;perc_nacht", "600;50;0", (300, 0)),
        ("Personen;Dag;Nacht", "600;50%;100 %", (300, 600)),
        ("Personen;aanwezigheid dag;aanwezigheid nacht", "600;0.5;1", (300, 600)),
        ("Personen;Aanwezigheidsfractie dag;Nachtfactor", "600;0,25;0", (150, 0)),
        ("Personen;Dag (%);Nacht (%)", "600;50;", (300, 600)),
        ("Woningen;Dag (%);Nacht (%)", "10;25;100", (6, 24)),
        ("Dag (%);Nacht (%)", "50;100", None),
        ("Personen;Dag;Nacht", "60;60;10", (60, 10)),
        ("Dag (%);Personen dag;Aantal personen (nacht)", "50;30;60", (30, 60)),
        ("Aanwezigheid dag;Aanwezigheid nacht", "30;60", (30, 60)),
        ("INW2000;INW2014;INW2010", "5;120;60", (60, 120)),
        (f"Inwoners {YEAR + 5};Inwoners 1-1-2023;Inwoners 2020", "900;120;60", (60, 120)),
        ("Functie;Oppervlakte;Personen per ha", "bedrijf;900;40", (160, 0)),
        *(("Functie;Oppervlakte", f"kantoor;{area}", None) for area in ("40000", "40.000", "4", "400")),
        *((f"Functie;{name}", "kantoor;900", None) for name in ("Shape_Area", "Opp. perceel (m²)", "Oppervlakte (ha)")),
        *((f"Functie;{name}", "kantoor;900", (30, 0)) for name in ("Oppervlakte", "m² bvo", "BrutoVloerOppervlak")),
        ("Functie;BVO (x 1000 m2)", "kantoor;0,9", (30, 0)),
        ("Functie;Vloeroppervlak (ha)", "kantoor;0,09", (30, 0)),
        ("Werknemers dag;Bezoekers dag;Werknemers nacht", "40;60;5", (100, 5)),
        ("Dag;Nacht;Werknemers", "100;5;40", (100, 5)),
    ],
)
def test_a_column_counts_in_its_own_unit(header, row, persons):
    assert total(table(header, row)) == persons


@pytest.mark.parametrize(
    ("header", "row", "answers", "persons"),
    [
        ("Dichtheid", "5000", {"density_unit": "persons/km2"}, (200, 200)),
        ("Bevolkingsdichtheid", "50", {"density_unit": "persons/ha"}, (100, 200)),
        ("Personen;Aanwezigheid dag", "600;50", {"day_unit": "percent"}, (300, 600)),
        ("Bewoners;Werknemers;Bedden", "80;40;90", {"column_werknemers": "day", "column_bedden": "none"}, (80, 80)),
        ("aantal_per", "40", {"column_aantal_per": "always"}, (40, 40)),
        ("Inwoners 0-15 jaar", "40", {"column_inwoners-0-15-jaar": "residents"}, (20, 40)),
        ("Personen;Dag;Nacht", "600;50;100", {"day_unit": "percent"}, (300, 600)),
        ("Cliënten", "40", {"column_clienten": "always"}, (40, 40)),
        (
            "Huurwoningen;Koopwoningen",
            "4;6",
            {f"column_{at}woningen": "dwellings" for at in ("huur", "koop")},
            (12, 24),
        ),
        ("Functie;Aantal", "woning;10", {"column_aantal": "dwellings"}, (12, 24)),
        (f"Woningen {YEAR + 5}", "10", {f"column_woningen-{YEAR + 5}": "dwellings"}, (12, 24)),
    ],
)
def test_doubt_is_a_question(header, row, answers, persons):
    assert open_questions(read(read_population, table(header, row))) == list(answers)
    assert total(table(header, row), answers) == persons


@pytest.mark.parametrize("kind", MAP_FORMATS)
def test_map_files_and_their_cut_names(kind):
    assert total(MAP_FORMATS[kind]([(SITE, {"aantal_inw": 200, "bevolkings": 5000, "Shape_Area": 4e4})])) == (100, 200)


def test_a_spreadsheet_stores_percentages_as_fractions():
    assert total(xlsx({"a": [["wkt", "Personen", "Dag (%)", "Nacht (%)"], [SITE.wkt, 600, 0.5, 1]]})) == (300, 600)
    assert "“150” is not possible" in read(read_population, table("Personen;Dag (%)", "600;150")).problem


def test_a_row_for_each_year():
    text = table("Naam;Perioden;Inwoners", "A;2020JJ00;10", "A;2023JJ00;20", f"A;{YEAR + 5}JJ00;90", "B;2020JJ00;2")
    assert total(text) == (11, 22) and "2023" in notes(text)
    assert total(text, {"year": "2020"}) == (6, 12)
    assert total(table("Naam;Jaar;Inwoners", "A;1960;10", "B;2023;20")) == (15, 30)


def test_unused_numbers_are_named_but_ids_are_not():
    text = table("OBJECTID;Postcode;Bouwjaar;Bouwlagen;INW2010;INW2014", "1;1234;1990;3;5;6")
    assert notes(text) == (
        "Of several years, “INW2014” is taken, and not: INW2010. Columns with numbers that are not used: 1 (Bouwlagen)."
    )


def test_the_user_can_take_an_area_as_floor_area_after_all():
    assert total(table("Functie;Oppervlakte", "kantoor;39900"), {"floor_area": "Oppervlakte"}) == (1330, 0)


def test_many_columns_share_the_last_question():
    text = table(";".join(f"Inwoners van {age} jr" for age in range(30)), ";".join("2" * 30))
    questions = open_questions(read(read_population, text))
    assert len(questions) == 10 and total(text, dict.fromkeys(questions, "residents")) == (30, 60)


def test_spelling_and_order_do_not_matter():
    draw = random.Random(1)
    for _case in range(40):
        columns = [(["aantal", "personen"], "600"), (["aanwezigheid", "dag", "%"], "50"), (["nacht", "procent"], "10")]
        draw.shuffle(columns)
        case, between = draw.choice([str.lower, str.upper, str.title]), draw.choice([" ", "_", "-", ".", ""])
        header = ";".join(between.join(map(case, words)) for words, _cell in columns)
        assert total(table(header, ";".join(cell for _words, cell in columns))) == (300, 60), header


def test_any_header_gives_objects_or_a_problem(cases=150):
    draw = random.Random(2)
    words = (
        "personen dag nacht % per ha km² dichtheid inwoners woningen 2020 2099 x1000 bvo oppervlakte jaar fte functie"
    )
    cells = [
        "",
        "0",
        "1",
        "0,5",
        "50%",
        "1.200",
        "2020",
        "2099",
        "-99997",
        "1e300",
        "[1,2]",
        "kantoor",
        "4 /ha",
        "²",
        "\0",
    ]
    for _case in range(cases):
        names = [draw.choice(" _/").join(draw.sample(words.split(), draw.choice([1, 1, 2, 3]))) for _column in range(4)]
        text = table(";".join(names), *(";".join(draw.choices(cells, k=4)) for _row in range(2)))
        answers = {}
        for _round in range(3):
            reading = read(read_population, text, answers)
            assert bool(reading.items) != bool(reading.problem), text
            assert all(min(item.persons() or [0]) >= 0 for item in reading.items), text
            asked = {choice.key: draw.choice(choice.options)[0] for choice in reading.choices if not choice.value}
            if not asked:
                break
            answers |= asked
