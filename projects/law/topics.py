"""The questions of the checklist. Articles that ask the same share a topic, so the planner answers it once.

Answers are stored under these keys, so a key never changes.
"""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Topic:
    title: StrOrPromise
    prompt: StrOrPromise


TOPICS = {
    "short_route": Topic(
        _("Reasons to skip article 8 of the Bevt"),
        _(
            "The figures allow a short justification, if you give reasons. Say which condition is met, on which "
            "calculation that rests, and why you see no cause to look further. Leave this empty to answer article 8 "
            "in full."
        ),
    ),
    "short_pipeline": Topic(
        _("Reasons to skip items c to e of the Bevb"),
        _(
            "The figures allow a short justification, if you give reasons. Say which condition is met, on which "
            "calculation that rests, and why you see no cause to look further. Leave this empty to answer items c to "
            "e in full."
        ),
    ),
    "pr_limit": Topic(
        _("The limit for vulnerable buildings and sites (PR 10⁻⁶)"),
        _(
            "Does the decision permit a vulnerable or very vulnerable building, or a vulnerable site, inside a PR "
            "10⁻⁶ contour? Think of dwellings, schools and care. Name the contour and the distance to the nearest "
            "facade, and the rule that keeps them out. What is permitted but not yet built counts too."
        ),
    ),
    # This is a topic of its own, so that an answer written before the breach was found cannot close it.
    "pr_breach": Topic(
        _("Vulnerable objects that lie too near a risk source"),
        _(
            "This is a hard limit, which reasons cannot set aside. Move the objects or shrink the contour, and change "
            "the map. If the map does not show what the decision permits, say here why the limit is met all the same."
        ),
    ),
    "pr_standard": Topic(
        _("The standard value for objects of limited vulnerability (PR 10⁻⁶)"),
        _(
            "Does the decision permit buildings or sites of limited vulnerability inside a PR 10⁻⁶ contour, such as a "
            "small office or a workshop? If so, why must they be there, and why do you find that acceptable? If not, "
            "say what keeps them out."
        ),
    ),
    "pipeline_strip": Topic(
        _("The strip along the pipeline"),
        _(
            "Which rule keeps vulnerable and very vulnerable buildings out of the strip, and sees to it that other "
            "structures and activities there do not harm the pipeline? This is a hard limit, which reasons cannot set "
            "aside."
        ),
    ),
    "voorschriftengebied": Topic(
        _("The voorschriftengebied"),
        _(
            "Does the plan lie in a fire or explosion area? If so, is it designated as a voorschriftengebied, so that "
            "extra building requirements hold? Give your reasons if you leave it out or make it smaller. You may not "
            "where a very vulnerable building is permitted, such as a primary school or a nursing home."
        ),
    ),
    "density": Topic(
        _("The density of people in the area of influence"),
        _(
            "How many people stay in the area of influence, by day and at night, and how many per hectare is that? "
            "How many does the decision add, and where? Name the source of the figures, such as the risk analysis."
        ),
    ),
    "risk": Topic(
        _("The group risk, and the decision's share in it"),
        _("You can add what causes the change, or how the level compares with the municipality's own policy."),
    ),
    "protection": Topic(
        _("People in an aandachtsgebied"),
        _(
            "Which rule keeps buildings and sites for people out of the aandachtsgebied? If it permits them, how does "
            "the plan protect the people, or limit their number or the time that they are present? What was already "
            "lawfully permitted does not count."
        ),
    ),
    "operator_measures": Topic(
        _("Measures by the operator"),
        _(
            "What does the operator of the source do to lower the group risk, or what has been agreed? Think of "
            "smaller stocks, other delivery times or more cover on a pipeline. If there is nothing, say what was asked "
            "and why it came to nothing."
        ),
    ),
    "decision_measures": Topic(
        _("Measures in the decision itself"),
        _(
            "Which measures does the decision hold, and in which rule? Think of distance to the source, a ceiling on "
            "dwellings or floor area, and uses that are ruled out. Say also which measures you considered and left."
        ),
    ),
    "permit_conditions": Topic(
        _("Conditions meant for a future permit"),
        _(
            "Which conditions to lower the group risk are meant to go into the permit of the establishment, and who "
            "will set them? If there are none, say so."
        ),
    ),
    "alternatives": Topic(
        _("Spatial alternatives with a lower group risk"),
        _(
            "Could the plan go elsewhere, further from the source, or with fewer people? Give the advantages and "
            "drawbacks of each option that you looked at, and why it was or was not chosen."
        ),
    ),
    "future_measures": Topic(
        _("Measures possible in the near future"),
        _(
            "What could lower the group risk in the coming years, such as a safer technique, another route or a "
            "source that moves away? How certain is that, and who decides? If you expect nothing, say so."
        ),
    ),
    "response": Topic(
        _("Preparing to fight and limit a disaster"),
        _(
            "What is done to prevent a fire or disaster, and to keep one small? Can the emergency services reach the "
            "site from two sides, and is there enough water? Say what you do with the fire service's advice on this."
        ),
    ),
    "self_rescue": Topic(
        _("People's means to reach safety"),
        _(
            "How are people warned, and can they shelter or flee away from the source? Are there people who need "
            "help, such as children or patients? Say what the decision arranges for them."
        ),
    ),
    "medical_aid": Topic(
        _("Medical aid"),
        _(
            "Can ambulances reach the area, and is there room to take care of the injured? Can the hospitals treat "
            "them all? If not, say why you accept that or what is done about it."
        ),
    ),
    "advised_measures": Topic(
        _("The measures in the advice"),
        _("Say for each measure whether the decision takes it over. If it does not, give your reason."),
    ),
    "conditions": Topic(
        _("The fire service's conditions"),
        _("Say for each condition how the decision secures it. If you depart from one, give your reason."),
    ),
    "departure": Topic(
        _("Why the decision departs from the advice"),
        _("The fire service advises against the decision. Give your reasons for taking it all the same."),
    ),
    "advice": Topic(
        _("Advice of the safety region"),
        _("You can add which parts of the advice you follow, and why you depart from any."),
    ),
}
