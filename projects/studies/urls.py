from django.urls import path

from projects.studies import caveat_views, curve_views, trying, views
from projects.studies.lpg import views as lpg
from projects.studies.spatial import views as spatial

urlpatterns = [
    path("try/<slug:study>/", trying.try_method, name="try"),
    path("try/<slug:study>/preview/", trying.preview, name="try_preview"),
    path("try/<slug:study>/save/", trying.save, name="try_save"),
]

in_project = [
    path("curves/", curve_views.curves, name="curves"),
    path("curves/<int:source_id>/<int:situation_id>/", curve_views.curve, name="curve"),
    path("curves/<int:source_id>/<int:situation_id>/preview/", curve_views.curve_preview, name="curve_preview"),
    path("map/check/", caveat_views.does_it_matter, name="screening"),
    path("caveats/<int:source_id>/<slug:caveat>/", caveat_views.caveat, name="caveat"),
    path("methods/", views.overview, name="studies"),
    path("methods/<int:source_id>/lpg/stations/<int:situation_id>/", lpg.station, name="lpg_station"),
    path("methods/<int:source_id>/lpg/alternative/", lpg.alternative, name="lpg_alternative"),
    path("methods/<int:source_id>/spatial/run/", spatial.run, name="spatial_run"),
    path("methods/<int:source_id>/spatial/template.xlsx", spatial.template, name="events_template"),
    path("methods/<int:source_id>/spatial/import/", spatial.import_events, name="events_import"),
    path("methods/<int:source_id>/spatial/import/<int:upload_id>/", spatial.import_events, name="events_import_check"),
    path("methods/<int:source_id>/<slug:study>/", views.result, name="study"),
    path("methods/<int:source_id>/<slug:study>/edit/", views.edit, name="study_edit"),
    path("methods/<int:source_id>/<slug:study>/preview/", views.preview, name="study_preview"),
    path("methods/<int:source_id>/<slug:study>/use/", views.use, name="study_use"),
    path("methods/<int:source_id>/<slug:study>/delete/", views.delete, name="study_delete"),
]
