from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.i18n import set_language

from projects.advice import urls as advice
from projects.dossiers import urls as dossiers
from projects.jobs import urls as jobs
from projects.measures import urls as measures
from projects.mkba import urls as mkba
from projects.nearby import urls as nearby
from projects.overview import urls as overview
from projects.reports import urls as reports
from projects.room import urls as room
from projects.sources import urls as sources
from projects.steps import urls as steps
from projects.studies import urls as studies
from projects.surroundings import urls as surroundings
from projects.transfer import urls as transfer

APPS = (
    overview,
    steps,
    dossiers,
    jobs,
    sources,
    surroundings,
    nearby,
    studies,
    advice,
    room,
    mkba,
    measures,
    reports,
    transfer,
)
in_project = [route for app in APPS for route in app.in_project]

urlpatterns = [
    path("", include(overview)),
    path("", include("projects.accounts.urls")),
    path("", include("projects.mail.urls")),
    path("", include("projects.regions.urls")),
    path("", include("projects.erasing.urls")),
    path("", include(steps)),
    path("", include(dossiers)),
    path("", include(studies)),
    path("", include(advice)),
    path("", include(mkba)),
    path("", include(reports)),
    path("", include(transfer)),
    path("", include("projects.monitoring.urls")),
    path("help/", include("projects.help.urls")),
    path("projects/<int:project_id>/", include(in_project)),
    path("language/", login_not_required(set_language), name="set_language"),
    path("api/v1/", include("grisk.api.urls")),
]
