from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework.serializers import (
    BooleanField,
    CharField,
    DateTimeField,
    FloatField,
    IntegerField,
    ListField,
    Serializer,
    SerializerMethodField,
)

from grisk.api.fields import refuse_choice
from grisk.api.pagination import Page, page_of, paginate
from grisk.api.views import Data, View, operation
from projects.monitoring import ranking, timeline
from projects.sources.types import SOURCE_TYPES

_ORDERS = ("indicator", "ratio")
_TYPE = OpenApiParameter("type", enum=list(SOURCE_TYPES), description="Only this type of source.")


class MonitoredSource(Serializer):
    id = IntegerField()
    name = CharField()
    type = CharField()
    project_id = IntegerField()
    project_name = CharField(source="project.name")
    municipality_code = CharField(source="project.municipality_id")


class _Level(Serializer):
    indicator = FloatField(help_text="It weighs the whole curve; the orientation value gives 1.")
    ratio = FloatField(help_text="The largest F / orientation value.")
    baseline_indicator = FloatField(allow_null=True)
    baseline_ratio = FloatField(allow_null=True)


class RankedSource(_Level):
    source = MonitoredSource()  # type: ignore[assignment]
    situation_id = IntegerField(help_text="The one that the justification chooses, or else the project situation.")
    is_indicative = BooleanField()
    caveats = ListField(child=CharField(), source="caveat_lines")


class RankingPage(Page):
    unranked = SerializerMethodField(help_text="So many sources have no verdict, and could rank higher.")
    results = RankedSource(many=True)

    def get_unranked(self, page: Data) -> int:
        return int(self.context["view"].unranked().count())


class ReportedLevel(_Level):
    project_id = IntegerField(source="report.project_id")
    report_number = IntegerField(source="report.number")
    made_at = DateTimeField(source="report.time")
    imported = BooleanField(help_text="The report came with a project file, and no account here stands behind it.")
    caveats = ListField(child=CharField())

    def to_representation(self, instance: timeline.ReportedLevel) -> Data:
        baseline = {f"baseline_{name}": (instance.baseline or {}).get(name) for name in _ORDERS}
        return super().to_representation(vars(instance) | baseline | {"imported": instance.report.user_id is None})


class _Sources(View):
    def chosen(self, name: str, choices: Sequence[str], default: str = "") -> str:
        value: str = self.request.query_params.get(name, default)
        if value not in (*choices, default):
            refuse_choice(choices, name)
        return value

    def source_type(self) -> str:
        return self.chosen("type", list(SOURCE_TYPES))

    def unranked(self) -> Any:
        return ranking.unranked(self.user, self.source_type())


class Ranking(_Sources):
    @operation("list_ranking", RankingPage, query=[OpenApiParameter("by", enum=_ORDERS, default=_ORDERS[0]), _TYPE])
    def get(self) -> Any:
        """List the sources from the highest group risk down, as the projects stand now, signed or not."""
        levels = ranking.ranked(self.user, self.chosen("by", _ORDERS, _ORDERS[0]), self.source_type())
        while ranking.renew_unchecked(paginate(self.request, levels)["results"]):
            pass
        return levels


class Unranked(_Sources):
    @operation("list_unranked", page_of(MonitoredSource), query=[_TYPE])
    def get(self) -> Any:
        """List the sources whose group risk is unknown: they have no FN curve, or a caveat blocks their verdict."""
        return self.unranked()


class Timeline(View):
    @operation("list_timeline", page_of(ReportedLevel))
    def get(self) -> Any:
        """List a source's group risk in the finalised reports, the oldest first.

        Your other projects count too where they have the same source, unless it is a route.
        """
        sources = ranking.visible_sources(self.user).select_related("project")
        return timeline.reported_levels(self.user, get_object_or_404(sources, pk=self.kwargs["source_id"]))
