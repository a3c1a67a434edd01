from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from projects.advice.sign_off import all_signed, sign_offs
from projects.common.forms import ActionForm
from projects.common.quantities import FACTOR, NumberField
from projects.common.views import form_page, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.dossiers.models import Project
from projects.jobs.actions import open_jobs
from projects.jobs.models import Job
from projects.room import export, mapping, results
from projects.room.gis_files import MEDIA_TYPES, gis_download
from projects.room.models import Against, Pattern, RoomMap
from projects.sources.models import Source
from projects.studies.source_results import SourceResult, source_results
from projects.studies.spatial.method import Spatial


def _mapped(results: list[SourceResult]) -> list[Source]:
    """An upper bound is not the risk, so it leaves no room to map."""
    studies = (study for result in results for study in result.studies if study.method.key == Spatial.key)
    return [study.context.source for study in studies if not study.gives_only_a_bound]


class RoomForm(ActionForm):
    asked_when = {"fraction": ("against", [Against.FRACTION])}

    pattern = forms.ChoiceField(label=_("Who is added?"), choices=Pattern.choices, widget=forms.RadioSelect)
    against = forms.ChoiceField(label=_("Up to which limit?"), choices=Against.choices, widget=forms.RadioSelect)
    fraction = NumberField(FACTOR.between(1e-4, 100), label=_("Fraction"), help_text=_("Such as 0.1."))

    def __init__(self, data: Any, project: Project, **kwargs: Any) -> None:
        self.project = project
        super().__init__(data, **kwargs)

    def prepare(self) -> None:
        self.fields["situation"] = forms.ChoiceField(
            label=_("On top of"),
            help_text=_("Choose the baseline to see what an empty plot can take."),
            choices=[(situation.key, str(situation)) for situation in self.project.situations.all()],
            widget=forms.RadioSelect,
        )
        sources = [(source.pk, source.name) for source in _mapped(source_results(self.project))]
        self.fields["source"] = forms.TypedChoiceField(
            label=_("Risk source"),
            choices=[("", _("All that are calculated on the map")), *sources],
            coerce=int,
            empty_value=None,
            required=False,
        )

    def clean_against(self) -> str:
        if self.cleaned_data["against"] == Against.THRESHOLD and not all_signed(sign_offs(self.project)):
            raise forms.ValidationError(gettext("The fire service has not signed yet. Choose another limit."))
        return self.cleaned_data["against"]


@project_view()
def room(request: ProjectRequest) -> HttpResponse:
    project, current = request.project, mapping.current(request.project)
    all_results = source_results(project)
    sources = [result.source for result in all_results]
    mapped = {source.name for source in _mapped(all_results)}
    situation = current[1].scenes[0].situation if current else project.decided()
    context = {
        "has_spatial": bool(mapped),
        "left_out": [source.name for source in sources if source.name not in mapped],
        "is_stale": not current and RoomMap.objects.filter(project=project).exists(),
        "blocks": results.room_blocks(*current) if current else [],
        "together": results.together(all_results, situation),
        "jobs": open_jobs(project),
    }
    return render(request, "room/room.html", context)


@project_view(Role.PLANNER)
def make(request: ProjectRequest) -> HttpResponse:
    project = request.project
    last = RoomMap.objects.filter(project=project).values_list("options", flat=True).first()
    usual = {"pattern": Pattern.DWELLINGS, "against": Against.ORIENTATION_VALUE, "situation": project.decided().key}
    return form_page(
        request,
        RoomForm(posted(request), project, initial=last or usual),
        lambda form: mapping.start(request.user, project, form.cleaned_data),
        title=gettext("Make the map of the room to build"),
        submit=gettext("Calculate"),
        done="",
        back=project.url("room"),
        then=Job.get_absolute_url,
    )


@project_view()
def for_gis(request: ProjectRequest, extension: str) -> HttpResponse:
    if extension not in MEDIA_TYPES:
        raise Http404
    layers = export.features_of(request.project)
    if not any(features for name, features in layers.items() if name != export.LEFT_OUT):
        messages.error(request, gettext("The calculation on the map has no verdict yet. See under Methods."))
        return redirect(request.project.url("room"))
    return gis_download(layers, extension, request.project.name, gettext("Map"))
