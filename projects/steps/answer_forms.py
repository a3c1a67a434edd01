"""What step 3 may have to ask: who lives around the plan, and whether an exception of the Bkl applies."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from projects.accounts.models import User
from projects.common.forms import ActionForm, Form
from projects.dossiers.models import Project
from projects.law.exceptions import Ground, SourceGround
from projects.sources.actions import save_source
from projects.sources.models import Source
from projects.surroundings.actions import estimate_population, save_object
from projects.surroundings.population import DENSITIES
from projects.surroundings.project_map import ProjectMap
from projects.surroundings.screening import Finding, Screening

MOST_OBJECTS = 200  # A request holds at most a thousand fields.


class DensityForm(ActionForm):
    density = forms.ChoiceField(label=_("What do the surroundings look like?"), widget=forms.RadioSelect)

    def __init__(self, data: Any, project: Project) -> None:
        self.project = project
        super().__init__(data)

    def prepare(self) -> None:
        densities = [self.project.region.reference(key) for key in DENSITIES]
        field: Any = self.fields["density"]
        field.choices = [(density.key, f"{density.name} ({density.shown})") for density in densities]
        hints = [] if all(density.confirmed for density in densities) else [gettext("These densities are unconfirmed.")]
        hints.append(gettext("If nobody stays there, state so through the link beside what is missing."))
        field.help_text = " ".join(hints)

    def save(self, user: User, area: BaseGeometry) -> None:
        density = self.project.region.reference(self.cleaned_data["density"])
        estimate_population(user, self.project, area, density.value)


def _findings(project_map: ProjectMap) -> list[Finding]:
    """The copies that measures make take their ground from the plan's objects, so the plan counts too."""
    situations = dict.fromkeys([project_map.project.plan, project_map.project.decided()])
    return [finding for situation in situations for finding in project_map.screening(situation).findings]


def offered_grounds(project_map: ProjectMap) -> dict[int, set[Ground]]:
    """Give by object the grounds that can hold. One with a ground that no longer holds is listed, to take it back."""
    offered: dict[int, set[Ground]] = {}
    for position in (finding.position for finding in _findings(project_map)):
        is_stated = position.people.exception != ""
        indices = np.flatnonzero((position.meets_a_rule | is_stated) & ~position.people.is_copy)
        for index, grounds in zip(indices, position.grounds(indices), strict=True):
            if grounds or is_stated[index]:
                offered.setdefault(int(position.people.pk[index]), set()).update(grounds)
    return offered


def offered_to_sources(screening: Screening) -> dict[Source, list[SourceGround]]:
    pairs = ((finding.hazard.source, finding.source_grounds) for finding in screening.findings)
    return {source: grounds for source, grounds in pairs if source and (grounds or source.exception)}


class ExceptionsForm(Form):
    marks_optional = False

    def __init__(self, data: Any, project_map: ProjectMap) -> None:
        screening = project_map.screening(project_map.project.decided())
        self.offered = offered_grounds(project_map)
        barred = {pk for finding in _findings(project_map) for pk in finding.over_the_limit.pk}
        shown = sorted(self.offered, key=lambda pk: (pk not in barred, pk))[:MOST_OBJECTS]
        self.items = {f"object_{item.pk}": item for item in screening.project.population.filter(pk__in=shown)}
        self.sources = offered_to_sources(screening)
        super().__init__(data)

    def prepare(self) -> None:
        for source, grounds in self.sources.items():
            self._ask(f"source_{source.pk}", str(source), source.exception, grounds)
        for name, item in self.items.items():
            self._ask(name, str(item), item.exception, [ground for ground in Ground if ground in self.offered[item.pk]])

    def _ask(self, name: str, label: str, stated: str, grounds: Sequence[Ground | SourceGround]) -> None:
        has_lapsed = stated and stated not in grounds
        self.fields[name] = forms.ChoiceField(
            label=label,
            choices=[("", gettext("No exception")), *((ground.value, ground.label) for ground in grounds)],
            initial="" if has_lapsed else stated,
            required=False,
            widget=forms.RadioSelect,
            help_text=gettext("The exception that was chosen no longer holds.") if has_lapsed else "",
        )

    def save(self, user: User) -> None:
        for source in self.sources:
            if source.exception != (chosen := self.cleaned_data[f"source_{source.pk}"]):
                source.exception = chosen
                save_source(user, source)
        for name, item in self.items.items():
            if item.exception != self.cleaned_data[name]:
                item.exception = self.cleaned_data[name]
                save_object(user, item)
