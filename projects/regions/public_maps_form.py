"""The question about the public maps, and what an administrator must know to answer it."""

from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from projects.common.blocks import Block, Bullets, Paragraph
from projects.common.forms import ActionForm
from projects.regions import public_maps


def question(**options: Any) -> forms.Field:
    return forms.TypedChoiceField(
        label=gettext_lazy("Use the public maps"),
        choices=[("yes", gettext_lazy("Yes, use them")), ("no", gettext_lazy("No, send nothing"))],
        coerce=lambda answer: answer == "yes",
        empty_value=None,
        widget=forms.RadioSelect,
        **options,
    )


class PublicMapsForm(ActionForm):
    public_maps = question()


def what_is_sent() -> list[Block]:
    sentences = {
        public_maps.TILES: _(
            "For the background map, each user's browser sends its IP address, its browser details and the area in "
            "view to %(host)s. For a printed map, the server sends the area."
        ),
        public_maps.ADDRESSES: _(
            "To find a place, the server sends the typed words or the municipality's name to %(host)s."
        ),
        public_maps.BAG: _(
            "For existing buildings (BAG), the server sends the area around the plan and its sources to %(host)s."
        ),
        public_maps.REV: _("For risk sources (REV), the server sends the plan's place and a distance to %(host)s."),
    }
    hosts = {service: urlsplit(public_maps.url_when_on(service)).hostname for service in sentences}
    return [
        Paragraph(
            _(
                "The public maps give a background map and an address search. Once a plan is drawn, grisk also "
                "fetches the risk sources and buildings near it. Without them, planners draw on a grid or import files."
            )
        ),
        Bullets([text % {"host": hosts[service]} for service, text in sentences.items() if hosts[service]]),
        Paragraph(
            _(
                "These services also see the server's IP address, and can tell where a plan is being prepared. They "
                "get no names of users or projects, and no results. The choice holds for all regions."
            )
        ),
    ]
