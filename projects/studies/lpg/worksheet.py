"""Steps 1 to 6, with the publication's tables worked out for this station."""

from django.utils.translation import gettext as _

from calculations.fn_curve import Kind, orientation_value
from calculations.lpg import steps, tables
from projects.common import formats
from projects.common.blocks import Block, Heading, Notice, Paragraph, Row, Table
from projects.common.descriptions import yes_no
from projects.common.quantities import METRES
from projects.studies.lpg.calculation import Calculation
from projects.studies.lpg.labels import NEIGHBOURS, ZONE_NAMES

MAX_ROWS = 40  # A table names so many objects. The totals always hold all of them.


def _chance(value: float) -> str:
    return formats.scientific(value, 3)


def _persons(value: float) -> str:
    return formats.number(value, 3)


def _percent(share: float, decimals: int) -> str:
    return formats.percent(round(share * 100, decimals))


def _step(number: int, question: str, level: int) -> Heading:
    return Heading(_("Step %(number)s. %(question)s") % {"number": number, "question": question}, level)


def _fillings() -> list[str]:
    return [_("Tanker %(share)s full") % {"share": formats.percent(filling.percent)} for filling in tables.FILLINGS]


def _tested(calculation: Calculation, test: steps.TableTest | steps.ResidenceTest) -> str:
    present = calculation.result.persons_in_fullest_period
    # Whole persons must not read as “60, more than 60”.
    digits = 6 if formats.persons(present) == formats.persons(test.max_persons) else 2
    shown = {"present": formats.number(present, digits), "allowed": formats.number(test.max_persons, digits)}
    if test.exceeded:
        return _("There are %(present)s persons, more than %(allowed)s: the orientation value may be exceeded.") % shown
    return _("There are %(present)s persons, no more than %(allowed)s: this test passes.") % shown


def _situation(calculation: Calculation) -> list[Block]:
    site = calculation.station.site
    rows = []
    for name, label in NEIGHBOURS.items():
        distance = getattr(site, f"{name}_m")
        distances = () if distance is None else (distance, site.test_distance(name))
        cells = [*map(METRES.write, distances)] or [formats.NOTHING] * 2
        if distance is not None and getattr(calculation.entered, f"{name}_m") is None:
            cells[0] = _("unknown")
        rows.append(Row([str(label), *cells, yes_no(name in site.within)]))
    head = [_("Object"), _("Distance"), _("Test distance"), _("Within it")]
    shown = {
        "number": site.number,
        "fire": formats.scientific(tables.FIRE_CHANCES[site.number]),
        "impact": formats.scientific(tables.IMPACT_CHANCES[site.parking]),
        "situation": site.situation,
    }
    text = _(
        "Per 100 unloadings, the chance of a BLEVE is %(fire)s from a fire nearby (situation %(number)s, table 2b) "
        "and %(impact)s from a collision (table 3). Together that is situation %(situation)s."
    )
    reason = _("The number is set by hand: %(reason)s") % {"reason": calculation.entered.situation_reason}
    return [
        Table(_("Test distances (the publication's table 2a)"), head, rows),
        Paragraph(text % shown),
        *([Paragraph(reason, "small")] if site.fire_situation else []),
    ]


def _table_tests(calculation: Calculation, level: int) -> list[Block]:
    result = calculation.result
    headings = [
        _step(1, _("Are there more people than table 1 allows?"), level),
        _step(2, _("And with this station's layout?"), level),
        _step(3, _("And with the time that people stay?"), level),
    ]
    if not (result.step1 and result.step2 and result.step3):
        beyond = Paragraph(_("The tables end at a throughput of 1,500 m³, so this test cannot be made."))
        return [headings[0], beyond, headings[1], *_situation(calculation), beyond, headings[2], beyond]
    first, second, third = result.step1, result.step2, result.step3
    table_1 = _("Table 1 allows %(density)s persons per ha, or %(persons)s within 150 m, in the fullest period.")
    table_4 = _("Table 4, row %(row)s m³, allows %(density)s persons per ha, or %(persons)s in all.")
    row = formats.exact(tables.table_4_row(calculation.station.throughput_m3))
    factor = _("The lowest residence factor among the objects counts: %(factor)s × %(persons)s.")
    texts: list[tuple[str, steps.TableTest | steps.ResidenceTest]] = [
        (table_1 % {"density": first.max_density, "persons": first.max_persons}, first),
        (table_4 % {"row": row, "density": second.max_density, "persons": second.max_persons}, second),
        (factor % {"factor": formats.exact(third.factor), "persons": second.max_persons}, third),
    ]
    one, two, three = (Paragraph(f"{text} {_tested(calculation, test)}") for text, test in texts)
    return [headings[0], one, headings[1], *_situation(calculation), two, headings[2], three]


def _frequencies(calculation: Calculation) -> list[Block]:
    result, station, site = calculation.result, calculation.station, calculation.station.site
    coating = f" / {formats.exact(station.coating_factor)}" if station.coating_factor > 1 else ""
    share = formats.exact(tables.FILLING_SHARE)
    follow_up = " | ".join(formats.exact(filling.follow_up) for filling in tables.FILLINGS)
    lines = [
        _("Fire nearby") + f" = {share} × ({follow_up}) × {_chance(tables.FIRE_CHANCES[site.number])}{coating}",
        _("The three chances in brackets are for a tanker that is full, two thirds full and one third full."),
        _("Long leak") + f" = {_chance(tables.LEAK_CHANCE)}{coating}",
        _("Collision") + f" = {share} × {_chance(tables.IMPACT_CHANCES[site.parking])}",
        _("Unloadings")
        + f" = {formats.exact(tables.UNLOADINGS_PER_M3)} × {formats.exact(station.throughput_m3)} m³"
        + f" = {_persons(result.unloadings)}",
    ]
    rows = []
    for name, causes, yearly in zip(_fillings(), result.causes, result.bleve_frequency, strict=True):
        leak = _chance(causes.leak) if causes.leak else formats.NOTHING
        rows.append(Row([name, _chance(causes.fire), leak, *map(_chance, (causes.impact, causes.total, yearly))]))
    head = ["BLEVE", _("Fire nearby"), _("Long leak"), _("Collision"), _("Per 100 unloadings"), _("Per year")]
    return [
        Paragraph("\n".join(lines), "formula"),
        Table(_("Chance of a BLEVE (the publication's table 6)"), head, rows),
    ]


def _object_rows(calculation: Calculation, cells: list[list[str]]) -> list[Row]:
    rows = [Row([place.name, *figures]) for place, figures in zip(calculation.objects, cells, strict=True)]
    if len(rows) > MAX_ROWS:
        rest = _("… and %(count)s more") % {"count": formats.exact(len(rows) - MAX_ROWS)}
        return [*rows[:MAX_ROWS], Row([rest, *[""] * len(cells[0])])]
    return rows


def _people(calculation: Calculation) -> list[Block]:
    result, objects = calculation.result, calculation.objects
    periods = [f"{period.name} ({_percent(period.fraction, 6)})" for period in calculation.periods]
    entered = [[*map(_persons, place.persons), *(_percent(share, 1) for share in place.zones)] for place in objects]
    head = [_("Object"), *periods, *ZONE_NAMES]
    by_zone = []
    for index, period in enumerate(periods):
        cells = [[_persons(place.persons[index] * share) for share in place.zones] for place in objects]
        total = Row([_("Total"), *map(_persons, result.persons[index])], "total")
        by_zone += [Row([period], "group"), *_object_rows(calculation, cells), total]
    deaths = [
        Row([name, *(formats.deaths(row[index]) for row in result.deaths)]) for index, name in enumerate(_fillings())
    ]
    split = [
        Row([name, _chance(yearly), *(_chance(yearly * period.fraction) for period in calculation.periods)])
        for name, yearly in zip(_fillings(), result.bleve_frequency, strict=True)
    ]
    lethal = _(
        "Everyone dies within 150 m of a full tanker, 130 m of one two-thirds full, and 100 m of one a third full."
    )
    return [
        Table(_("Persons, and shares in the zones (tables 6a and 6b)"), head, _object_rows(calculation, entered)),
        Table(_("Persons in each zone (table 6c)"), [_("Object"), *ZONE_NAMES], by_zone),
        Paragraph(lethal),
        Table(_("Deaths (table 7)"), ["BLEVE", *periods], deaths),
        Table(_("Frequency per year (table 8)"), ["BLEVE", _("Total"), *periods], split),
    ]


def _curve(calculation: Calculation) -> list[Block]:
    points, rows = calculation.result.curve.points[::-1], []
    for (n, cumulative), before in zip(points, [0, *(point.f for point in points)], strict=False):
        limit = orientation_value(Kind.ESTABLISHMENT, n)
        tested = [_chance(limit), formats.ratio(cumulative / limit)] if n >= 10 else [formats.NOTHING] * 2
        style = "total" if n == calculation.result.max_ratio_n else "body"
        rows.append(Row([formats.deaths(n), _chance(cumulative - before), _chance(cumulative), *tested], style))  # type: ignore[arg-type]
    if not rows:
        return [Paragraph(_("Nobody stays within 150 m, so there is no group risk."))]
    head = [
        _("Number of deaths N"),
        _("Frequency f"),
        _("Cumulative F"),
        _("Orientation value"),
        _("F ÷ orientation value"),
    ]
    return [Table(_("The FN curve (table 9)"), head, rows)]


def disagreement(calculation: Calculation) -> list[Block]:
    texts = {
        "tables_pass_but_curve_exceeds": _(
            "The tables of steps 1 to 3 pass, yet the curve exceeds the orientation value. The tables assume that "
            "people are spread evenly, and here they are not. The curve decides."
        ),
        "tables_fail_but_curve_passes": _(
            "The tables of steps 1 to 3 do not pass, yet the curve stays under the orientation value. The tables are "
            "a first, rough test. The curve decides."
        ),
    }
    return [Notice(texts[name]) for name in calculation.result.warnings if name in texts]


def worksheet(calculation: Calculation, level: int) -> list[Block]:
    return [
        *_table_tests(calculation, level),
        _step(4, _("How often does a BLEVE happen?"), level),
        *_frequencies(calculation),
        _step(5, _("How many people would die?"), level),
        *_people(calculation),
        _step(6, _("What is the group risk?"), level),
        *_curve(calculation),
    ]
