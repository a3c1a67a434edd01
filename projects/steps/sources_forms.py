"""What step 2 asks: a new source in a few fields, and which of the register's sources count."""

from django import forms
from django.utils.translation import gettext as _

from projects.common.maps.fields import ShapeField, type_of
from projects.dossiers.models import Project
from projects.nearby.results import Candidate
from projects.sources import placing
from projects.sources.models import Source
from projects.sources.source_form import ShortSourceForm
from projects.sources.types import SOURCE_TYPES

NONE_OF_THESE = "none"


class NewSourceForm(ShortSourceForm):
    def prepare(self) -> None:
        super().prepare()
        self.fields["place"] = ShapeField(["point", "line"], required=False)
        self.fields["place"].help_text = _(
            "Place a site's centre or fill point, or draw a route's middle a kilometre each way. "
            "You can also type x and y in RD, one point a line."
        )

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if self.errors or (shape := self.cleaned_data["place"]) is None:
            return
        if type_of(shape) in self.instance.possible_shapes:
            placing.place(self.instance, shape)
        elif self.instance.is_route:
            self.add_error("place", _("This type of source is a line of two or more points."))
        else:
            self.add_error("place", _("This type of source is placed as one point."))


def register_fields(project: Project, candidates: list[Candidate], source: Source | None) -> dict[str, forms.Field]:
    """Every candidate starts ticked, but for those that the planner has unticked before."""
    if not candidates:
        return {}
    left_out = project.first_answer.get("left_out", [])
    fields: dict[str, forms.Field] = {
        "chosen": forms.MultipleChoiceField(
            label=_("Found in the register"),
            help_text=_("Untick what does not count. The register may be incomplete."),
            choices=[(candidate.key, candidate.label) for candidate in candidates],
            initial=[candidate.key for candidate in candidates if candidate.key not in left_out],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
    }
    for candidate in (candidate for candidate in candidates if not candidate.entry.type):
        fields[f"type_{candidate.key}"] = forms.ChoiceField(
            label=_("If you add “%(name)s”: what type of source is it?") % {"name": candidate.entry.name},
            choices=[("", _("Choose…")), *((key, SOURCE_TYPES[key].label) for key in candidate.entry.types)],
            required=False,
        )
    if source and source.geometry is None and not source.register_id:
        alike = [(candidate.key, candidate.label) for candidate in candidates if source.type in candidate.entry.types]
        if alike:  # Without this question, the same source would be added twice.
            fields["same_as"] = forms.ChoiceField(
                label=_("Which of these is “%(source)s”?") % {"source": source},
                help_text=_("It then gets its place from the register, if that gives one."),
                choices=[*alike, (NONE_OF_THESE, _("None of these"))],
                widget=forms.RadioSelect,
            )
    return fields
