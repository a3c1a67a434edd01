from importlib.util import find_spec

from django.urls import include, path

from projects.studies import caveat_views, curve_views, try_views, views
from projects.studies.methods import BY_PACKAGE

urlpatterns = [
    path("try/<slug:study>/", try_views.try_method, name="try"),
    path("try/<slug:study>/preview/", try_views.preview, name="try_preview"),
    path("try/<slug:study>/save/", try_views.save, name="try_save"),
]

in_project = [
    path("curves/", curve_views.curves, name="curves"),
    path("curves/<int:source_id>/<int:situation_id>/", curve_views.curve, name="curve"),
    path("curves/<int:source_id>/<int:situation_id>/preview/", curve_views.curve_preview, name="curve_preview"),
    path("answer/zones/", caveat_views.zones, name="zones"),
    path("caveats/<int:source_id>/<slug:caveat>/", caveat_views.caveat, name="caveat"),
    path("methods/", views.overview, name="studies"),
    *(
        path(f"methods/<int:source_id>/{method.key}/", include(f"{package}.urls"))
        for package, method in BY_PACKAGE.items()
        if find_spec(f"{package}.urls")
    ),
    path("methods/<int:source_id>/<slug:study>/", views.result, name="study"),
    path("methods/<int:source_id>/<slug:study>/edit/", views.edit, name="study_edit"),
    path("methods/<int:source_id>/<slug:study>/preview/", views.preview, name="study_preview"),
    path("methods/<int:source_id>/<slug:study>/use/", views.use, name="study_use"),
    path("methods/<int:source_id>/<slug:study>/delete/", views.delete, name="study_delete"),
]
