"""The MKBA in words, charts and tables."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.fn_curve import Kind
from calculations.mkba import Outcome
from projects.common import formats
from projects.common.blocks import Block, Bullets, Figure, Heading, Notice, Paragraph, Row, Table
from projects.common.charts import AMBER, BLUE, GREEN, GREY, INK, Chart, Series, category_axis, linear_axis
from projects.common.verdicts import Verdict
from projects.mkba import categories
from projects.mkba.categories import SIGNS, Category, Judgement, Way
from projects.mkba.models import Effects
from projects.mkba.weighing import Weighing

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
    """Millions, as in the Mal, unless an amount would lose too much by that."""
    if min((abs(amount) for amount in amounts if round(amount)), default=0) >= MILLION:
        return (lambda amount: formats.fixed(amount / MILLION, 1)), _("millions of euros")
    return formats.fixed, _("euros")


def _amounts(weighing: Weighing) -> list[float]:
    outcomes = weighing.result.alternatives
    return [x for outcome in outcomes for x in (outcome.balance, *(getattr(outcome.npv, key) for key in _PRICED))]


def _answer_rows(weighing: Weighing, category: Category) -> list[Row]:
    assert weighing.analysis
    rows = []
    for name in category.questions[weighing.analysis.way(category)]:
        field: Any = Effects._meta.get_field(name)
        answers = [effects.answer(name) for effects in weighing.effects]
        if name == "deaths_per_year" or all(answer is None for answer in answers):
            continue
        label = str(capfirst(field.verbose_name))
        if field.choices:
            cells = [SIGNS[Judgement.NEUTRAL], *(SIGNS.get(answer, "") for answer in answers[1:])]
        else:
            write = (
                formats.scientific if category is categories.CASUALTIES else lambda x: formats.signed(formats.exact(x))
            )
            cells = ["" if answer is None else write(answer) for answer in answers]
            unit = f"{'€ ' if field.quantity.is_money else ''}{field.quantity.unit}"
            label += f" ({unit})" if unit else ""
        rows.append(Row([label, *cells]))
    return rows


def _deaths(per_year: float | None) -> str:
    return _("unknown") if per_year is None else formats.scientific(per_year)


def _death_rows(outcomes: tuple[Outcome, ...]) -> list[Row]:
    def judged(change: float) -> str:
        return SIGNS[Judgement.WORSE if change > 0 else Judgement.BETTER if change < 0 else Judgement.NEUTRAL]

    changes = [outcome.deaths_change for outcome in outcomes]
    written = ["" if x is None else formats.signed(formats.scientific(x)) for x in changes[1:]]
    return [
        Row([_("Expected deaths per year"), *(_deaths(x.deaths_per_year) for x in outcomes)]),
        Row([_("Change in expected deaths"), "", *written]),
        Row([_("Judgement on the deaths"), *("" if x is None else judged(x) for x in changes)]),
    ]


def summary_table(weighing: Weighing) -> Table:
    """The layout of table 1 in bijlage 2: what is priced, the balance, then what is counted or judged."""
    assert weighing.analysis
    outcomes = weighing.result.alternatives
    write, unit = _unit(_amounts(weighing))
    rows = [Row([_("Present value, in %(unit)s") % {"unit": unit}], "group")]
    for key, (category, _colour) in _priced(weighing).items():
        amounts = (getattr(outcome.npv, key) for outcome in outcomes)
        rows.append(Row([str(category.name), *(write(amount) if amount else "0" for amount in amounts)]))
    rows.append(Row([_("Balance"), *(write(x.balance) if x.balance else "0" for x in outcomes)], "total"))
    for category in categories.CATEGORIES:
        if weighing.analysis.way(category) in (Way.QUANTITY, Way.QUALITY):
            found = (_death_rows(outcomes) if category is categories.CASUALTIES else []) + _answer_rows(
                weighing, category
            )
            rows += [Row([str(category.name)], "group"), *found] if found else []
    caption = _("Summary of the MKBA, against the baseline, on 1 January %(year)s") % {
        "year": weighing.result.base_year
    }
    return Table(caption, [_("Effect"), *(outcome.name for outcome in outcomes)], rows)


def _table_notes(weighing: Weighing) -> Paragraph:
    assert weighing.analysis
    notes = [
        _(
            "A negative amount is a cost. + is better than the baseline, − is worse, and an empty cell is not "
            "assessed. Deaths are not priced into the balance."
        )
    ]
    if left_out := [str(x.name) for x in categories.CATEGORIES if weighing.analysis.way(x) == Way.NONE]:
        notes.append(_("Not worked out: %(categories)s.") % {"categories": "; ".join(left_out)})
    if any(None not in (each.answer("turnover_change"), each.answer("jobs_change")) for each in weighing.effects):
        notes.append(_("Turnover and jobs describe the same benefit, so they must not be added up."))
    if own := [str(each) for each in weighing.effects if each.deaths_per_year is not None]:
        text = _("The expected deaths are the planner's own figure for: %(situations)s.")
        notes.append(text % {"situations": "; ".join(own)})
    from_curves = [each.situation for each in weighing.effects if each.deaths_per_year is None]
    if any(figures.warnings for situation in from_curves for figures in weighing.figures_in(situation)):
        notes.append(_("Some curves start above N = 1, so the expected deaths from them are a lower bound."))
    if from_curves and any(each.sign_off.source.kind == Kind.TRANSPORT for each in weighing.assessments):
        notes.append(_("For a route, the expected deaths are those of one kilometre."))
    for each in weighing.assessments if from_curves else ():
        if each.sign_off.result.judging_study:
            text = _("The deaths for %(source)s come from the hand method, which counts people as unprotected.")
            notes.append(text % {"source": each.sign_off.source})
    return Paragraph(" ".join(notes), "small")


def chart(weighing: Weighing) -> Chart:
    outcomes, amounts = weighing.result.alternatives[1:], _amounts(weighing)
    scale, unit = (MILLION, _("millions of euros")) if max(map(abs, amounts)) >= MILLION else (1, _("euros"))

    def bars(name: str, colour: str, values: list[float]) -> Series:
        tips = [f"{name}: {formats.euros(value)}" for value in values]
        return Series(
            name, [(index, value / scale) for index, value in enumerate(values)], colour, draw="bar", tips=tips
        )

    series = [
        bars(str(category.name), colour, [getattr(outcome.npv, key) for outcome in outcomes])
        for key, (category, colour) in _priced(weighing).items()
    ]
    series.append(bars(_("Balance"), INK, [outcome.balance for outcome in outcomes]))
    y = linear_axis(_("Present value, in %(unit)s") % {"unit": unit}, min(amounts) / scale, max(amounts) / scale)
    balances = "; ".join(f"{outcome.name} {formats.euros(outcome.balance)}" for outcome in outcomes)
    alt = _("Balance against the baseline: %(balances)s.") % {"balances": balances}
    return Chart(
        _("Costs and benefits against the baseline"), alt, category_axis([x.name for x in outcomes]), y, series
    )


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
    plan = result.alternatives[1]
    rows = [
        Row(
            [
                outcome.name,
                formats.euros((plan.balance - outcome.balance) / result.annuity_factor),
                _deaths(outcome.deaths_avoided),
                _per_death(outcome),
            ]
        )
        for outcome in result.alternatives[2:]
    ]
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


def robustness_sentence(weighing: Weighing) -> str:
    result, variations = weighing.result, weighing.variations
    own = next(
        x
        for x in variations
        if (x.discount_percent, x.horizon_years) == (result.discount_percent, result.horizon_years)
    )
    other = sum(variation.ranks != own.ranks for variation in variations)
    if not other:
        return _("The ranking by balance is the same under all %(all)s rates and horizons tried.") % {
            "all": len(variations)
        }
    text = _("The ranking by balance is different under %(other)s of the %(all)s rates and horizons tried.")
    return text % {"other": other, "all": len(variations)}


def _robustness(weighing: Weighing, level: int) -> list[Block]:
    result = weighing.result
    write, unit = _unit(balance for variation in weighing.variations for balance in variation.balances)
    rows = []
    for variation in weighing.variations:
        shown = {"rate": formats.percent(variation.discount_percent), "years": variation.horizon_years}
        label = _("%(rate)s over %(years)s years") % shown
        cells = [
            f"{write(balance)}\u00a0({rank})" for balance, rank in zip(variation.balances, variation.ranks, strict=True)
        ]
        is_own = (variation.discount_percent, variation.horizon_years) == (
            result.discount_percent,
            result.horizon_years,
        )
        rows.append(
            Row(
                [_("%(label)s (chosen)") % {"label": label} if is_own else label, *cells], "total" if is_own else "body"
            )
        )
    return [
        Heading(_("Does the ranking hold?"), level),
        Paragraph(robustness_sentence(weighing)),
        Table(
            _("Balance in %(unit)s, with the rank in brackets") % {"unit": unit},
            [_("Rate and horizon"), *(outcome.name for outcome in result.alternatives[1:])],
            rows,
        ),
        Paragraph("\n".join(map(str, weighing.project.region.discount_rates())), "small"),
    ]


def finding(weighing: Weighing) -> Notice:
    outcomes = weighing.result.alternatives[1:]
    best = max(outcome.balance for outcome in outcomes)
    fewest = min(outcome.deaths_per_year or 0 for outcome in outcomes)
    shown = {
        "cheapest": "; ".join(x.name for x in outcomes if best - x.balance <= 0.005),
        "balance": formats.euros(best),
        "safest": "; ".join(x.name for x in outcomes if not formats.differ(x.deaths_per_year or 0, fewest)),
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
        blocks += [
            Notice(_("These figures can still change."), "warning", _("The MKBA is not complete.")),
            Bullets(missing),
        ]
    blocks += [
        Verdict.beside(finding(weighing), weighing.caveats()),
        Figure(chart(weighing)),
        summary_table(weighing),
        _table_notes(weighing),
    ]
    for rate in weighing.unconfirmed():
        if rate.value == weighing.result.discount_percent:
            blocks.append(Notice(str(rate), "warning", _("The discount rate is unconfirmed.")))
    if len(weighing.effects) > 2:
        blocks += [*_cost_effectiveness(weighing, level), *_robustness(weighing, level)]
    return blocks
