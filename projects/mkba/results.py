"""The MKBA in words, charts and tables."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.fn_curve import Kind
from calculations.mkba import Outcome, Result, Variation
from projects.common import formats
from projects.common.blocks import Block, Bullets, Figure, Heading, Notice, Paragraph, Row, Table
from projects.common.charts import AMBER, BLUE, GREEN, GREY, INK, Chart, Series, category_axis, linear_axis
from projects.common.on_paper import OnScreen, joined
from projects.common.verdicts import Verdict
from projects.mkba import categories
from projects.mkba.categories import SIGNS, Category, Judgement, Way
from projects.mkba.models import Effects
from projects.mkba.weighing import INJURED, Weighing

MILLION = 1_000_000
_PRICED = {
    "measures": (categories.MEASURES, BLUE),
    "response": (categories.RESPONSE, AMBER),
    "damage": (categories.DAMAGE, GREY),
    "spatial": (categories.LAND, GREEN),
}


def _priced(weighing: Weighing) -> dict[str, tuple[Category, str]]:
    assert weighing.analysis
    return {key: entry for key, entry in _PRICED.items() if weighing.analysis.way(entry[0]) == Way.MONEY}


def _unit(amounts: Iterable[float]) -> tuple[Callable[[float], str], str]:
    """Choose millions, as the Mal does, unless an amount would lose too much by that."""
    if min((abs(amount) for amount in amounts if round(amount)), default=0) >= MILLION:
        return (lambda amount: formats.fixed(amount / MILLION, 1)), _("millions of euros")
    return formats.fixed, _("euros")


def _amounts(weighing: Weighing) -> list[float]:
    outcomes = weighing.result.alternatives
    return [amount for row in outcomes for amount in (row.balance, *(getattr(row.npv, key) for key in _PRICED))]


def _signed(value: float) -> str:
    return formats.signed(formats.exact(value))


def _answer_rows(weighing: Weighing, category: Category) -> list[Row]:
    assert weighing.analysis
    rows = []
    for name in category.questions[weighing.analysis.way(category)]:
        field: Any = Effects._meta.get_field(name)
        answers: list[Any] = [
            weighing.injured(effects, name) if name in INJURED else effects.answer(name) for effects in weighing.effects
        ]
        if name == "deaths_per_year" or all(answer is None for answer in answers):
            continue
        label = str(capfirst(field.verbose_name))
        if field.choices:
            cells = [SIGNS[Judgement.NEUTRAL], *(SIGNS.get(answer, "") for answer in answers[1:])]
        else:
            write = formats.scientific if category is categories.CASUALTIES else _signed
            cells = ["" if answer is None else write(answer) for answer in answers]
            unit = f"{'€ ' if field.quantity.is_money else ''}{field.quantity.unit}"
            label += f" ({unit})" if unit else ""
        rows.append(Row([label, *cells]))
    return rows


def _deaths(per_year: float | None) -> str:
    return _("unknown") if per_year is None else formats.scientific(per_year)


def casualties_sentence(weighing: Weighing, effects: Effects) -> str:
    shown = {name: _deaths(weighing.injured(effects, name)) for name in INJURED}
    text = _("Expected per year: deaths %(deaths)s, T1 casualties %(t1_per_year)s, T2 casualties %(t2_per_year)s.")
    return text % (shown | {"deaths": _deaths(weighing.deaths(effects))})


def _injured_notes(weighing: Weighing) -> list[str]:
    untyped = [(effects, name) for effects in weighing.effects for name in INJURED if getattr(effects, name) is None]
    are_known = {weighing.injured(effects, name) is not None for effects, name in untyped}
    notes = {
        True: _("T1 and T2 casualties that were not entered follow from the deaths, by the fire service's ratio."),
        False: _("T1 and T2 casualties that are not shown are unknown, for lack of the deaths or of a ratio to them."),
    }
    return [note for is_known, note in notes.items() if is_known in are_known]


def _death_rows(outcomes: tuple[Outcome, ...]) -> list[Row]:
    def judged(change: float) -> str:
        return SIGNS[Judgement.WORSE if change > 0 else Judgement.BETTER if change < 0 else Judgement.NEUTRAL]

    changes = [outcome.deaths_change for outcome in outcomes]
    written = ["" if change is None else formats.signed(formats.scientific(change)) for change in changes[1:]]
    return [
        Row([_("Expected deaths per year"), *(_deaths(outcome.deaths_per_year) for outcome in outcomes)]),
        Row([_("Change in expected deaths"), "", *written]),
        Row([_("Judgement on the deaths"), *("" if change is None else judged(change) for change in changes)]),
    ]


def summary_table(weighing: Weighing) -> Table:
    """Follow table 1 in bijlage 2: what is priced, the balance, and then what is counted or judged."""
    assert weighing.analysis
    outcomes = weighing.result.alternatives
    write, unit = _unit(_amounts(weighing))
    rows = [Row([_("Present value, in %(unit)s") % {"unit": unit}], "group")]
    for key, (category, _colour) in _priced(weighing).items():
        amounts = (getattr(outcome.npv, key) for outcome in outcomes)
        rows.append(Row([str(category.name), *(write(amount) if amount else "0" for amount in amounts)]))
    balances = (write(outcome.balance) if outcome.balance else "0" for outcome in outcomes)
    rows.append(Row([_("Balance"), *balances], "total"))
    for category in categories.CATEGORIES:
        if weighing.analysis.way(category) in (Way.QUANTITY, Way.QUALITY):
            details = _death_rows(outcomes) if category is categories.CASUALTIES else []
            details += _answer_rows(weighing, category)
            rows += [Row([str(category.name)], "group"), *details] if details else []
    caption = _("Summary of the MKBA, against the baseline, on 1 January %(year)s")
    head = [_("Effect"), *(outcome.name for outcome in outcomes)]
    return Table(caption % {"year": weighing.result.base_year}, head, rows)


def _table_notes(weighing: Weighing) -> Paragraph:
    assert weighing.analysis
    notes = [
        _(
            "A negative amount is a cost. + is better than the baseline, − is worse, and an empty cell is not "
            "assessed. Deaths are not priced into the balance."
        )
    ]
    if left_out := [category for category in categories.CATEGORIES if weighing.analysis.way(category) == Way.NONE]:
        names = "; ".join(str(category.name) for category in left_out)
        notes.append(_("Not worked out: %(categories)s.") % {"categories": names})
    if any(None not in (row.answer("turnover_change"), row.answer("jobs_change")) for row in weighing.effects):
        notes.append(_("Turnover and jobs describe the same benefit, so they must not be added up."))
    if typed := [str(effects) for effects in weighing.effects if effects.deaths_per_year is not None]:
        text = _("The expected deaths are the planner's own figure for: %(situations)s.")
        notes.append(text % {"situations": "; ".join(typed)})
    notes += _injured_notes(weighing)
    from_curves = [effects.situation for effects in weighing.effects if effects.deaths_per_year is None]
    if any(figures.warnings for situation in from_curves for figures in weighing.figures_in(situation)):
        notes.append(_("Some curves start above N = 1, so the expected deaths from them are a lower bound."))
    if from_curves and any(source.sign_off.source.kind == Kind.TRANSPORT for source in weighing.assessments):
        notes.append(_("For a route, the expected deaths are those of one kilometre."))
    for source in weighing.assessments if from_curves else ():
        if source.sign_off.result.judging_study:
            text = _("The deaths for %(source)s come from the hand method, which counts people as unprotected.")
            notes.append(text % {"source": source.sign_off.source})
    return Paragraph(" ".join(notes), "small")


def chart(weighing: Weighing) -> Chart:
    outcomes, amounts = weighing.result.alternatives[1:], _amounts(weighing)
    scale, unit = (MILLION, _("millions of euros")) if max(map(abs, amounts)) >= MILLION else (1, _("euros"))

    def bars(name: str, colour: str, values: list[float]) -> Series:
        points = [(index, value / scale) for index, value in enumerate(values)]
        return Series(name, points, colour, draw="bar", tips=[f"{name}: {formats.euros(value)}" for value in values])

    series = [
        bars(str(category.name), colour, [getattr(outcome.npv, key) for outcome in outcomes])
        for key, (category, colour) in _priced(weighing).items()
    ]
    series.append(bars(_("Balance"), INK, [outcome.balance for outcome in outcomes]))
    y = linear_axis(_("Present value, in %(unit)s") % {"unit": unit}, min(amounts) / scale, max(amounts) / scale)
    balances = "; ".join(f"{outcome.name} {formats.euros(outcome.balance)}" for outcome in outcomes)
    alt = _("Balance against the baseline: %(balances)s.") % {"balances": balances}
    x = category_axis([outcome.name for outcome in outcomes])
    return Chart(_("Costs and benefits against the baseline"), alt, x, y, series)


def _per_death(outcome: Outcome) -> str:
    if outcome.deaths_avoided is None:
        return _("unknown")
    if outcome.cost_per_death_avoided is None:
        return _("avoids no deaths")
    if outcome.cost_per_death_avoided < 0:
        return _("none: it saves money")
    return formats.rough_euros(outcome.cost_per_death_avoided)


def _cost_effectiveness(weighing: Weighing, level: int) -> list[Block]:
    result = weighing.result
    plan, rows = result.alternatives[1], []
    for outcome in result.alternatives[2:]:
        yearly_cost = formats.euros((plan.balance - outcome.balance) / result.annuity_factor)
        rows.append(Row([outcome.name, yearly_cost, _deaths(outcome.deaths_avoided), _per_death(outcome)]))
    head = [_("Alternative"), _("Net cost per year"), _("Deaths avoided per year"), _("Cost per death avoided")]
    return [
        Heading(_("Cost per death avoided"), level),
        Paragraph(
            _(
                "What an alternative costs more than the project situation, spread over the years, divided by the "
                "statistical deaths that it avoids. No limit is prescribed for this figure."
            )
        ),
        Table(_("Against the project situation"), head, rows),
    ]


def _is_chosen(variation: Variation, result: Result) -> bool:
    return (variation.discount_percent, variation.horizon_years) == (result.discount_percent, result.horizon_years)


def robustness_sentence(weighing: Weighing) -> str:
    variations = weighing.variations
    chosen = next(variation for variation in variations if _is_chosen(variation, weighing.result))
    if different := sum(variation.ranks != chosen.ranks for variation in variations):
        text = _("The ranking by balance is different under %(other)s of the %(all)s rates and horizons tried.")
    else:
        text = _("The ranking by balance is the same under all %(all)s rates and horizons tried.")
    return text % {"other": different, "all": len(variations)}


def _robustness(weighing: Weighing, level: int) -> list[Block]:
    result = weighing.result
    write, unit = _unit(balance for variation in weighing.variations for balance in variation.balances)
    rows = []
    for variation in weighing.variations:
        shown = {"rate": formats.percent(variation.discount_percent), "years": variation.horizon_years}
        label = _("%(rate)s over %(years)s years") % shown
        ranked = zip(variation.balances, variation.ranks, strict=True)
        cells = [f"{write(balance)}\u00a0({rank})" for balance, rank in ranked]
        if _is_chosen(variation, result):
            rows.append(Row([_("%(label)s (chosen)") % {"label": label}, *cells], "total"))
        else:
            rows.append(Row([label, *cells]))
    return [
        Heading(_("Does the ranking hold?"), level),
        Paragraph(robustness_sentence(weighing)),
        Table(
            _("Balance in %(unit)s, with the rank in brackets") % {"unit": unit},
            [_("Rate and horizon"), *(outcome.name for outcome in result.alternatives[1:])],
            rows,
        ),
        Paragraph(joined(map(str, weighing.project.region.discount_rates()), "\n"), "small"),
    ]


def finding(weighing: Weighing) -> Notice:
    outcomes = weighing.result.alternatives[1:]
    best = max(outcome.balance for outcome in outcomes)
    fewest = min(outcome.deaths_per_year or 0 for outcome in outcomes)
    shown = {
        "cheapest": "; ".join(outcome.name for outcome in outcomes if best - outcome.balance <= 0.005),
        "balance": formats.euros(best),
        "safest": "; ".join(row.name for row in outcomes if not formats.differ(row.deaths_per_year or 0, fewest)),
        "deaths": formats.scientific(fewest),
        "baseline": _deaths(weighing.result.alternatives[0].deaths_per_year),
    }
    if len(outcomes) == 1:
        title = _("The project situation has a balance of %(balance)s against the baseline.")
        text = _("There is no alternative to compare it with.")
    else:
        title = _("Best balance against the baseline: %(cheapest)s (%(balance)s).")
        text = _(
            "Fewest expected deaths if the decision is taken: %(safest)s (%(deaths)s per year; baseline %(baseline)s)."
        )
        if any(outcome.deaths_per_year is None for outcome in outcomes):
            text = _("The expected deaths are not known for every situation.")
    return Notice(text % shown, "info", title % shown)


def result(weighing: Weighing, level: int = 2) -> list[Block]:
    blocks: list[Block] = []
    if missing := weighing.missing():
        blocks.append(Notice(_("These figures can still change."), "warning", _("The MKBA is not complete.")))
        blocks.append(Bullets(missing))
    blocks += [
        Verdict.beside(finding(weighing), weighing.caveats()),
        Figure(chart(weighing)),
        summary_table(weighing),
        _table_notes(weighing),
    ]
    for rate in weighing.unconfirmed():
        if rate.value == weighing.result.discount_percent:
            blocks.append(Notice(str(rate), "warning", OnScreen(_("The discount rate is unconfirmed."))))
    if len(weighing.effects) > 2:
        blocks += [*_cost_effectiveness(weighing, level), *_robustness(weighing, level)]
    return blocks
