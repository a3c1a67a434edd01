from django.urls import path

from projects.sources import views

in_project = [
    path("sources/", views.sources, name="sources"),
    path("sources/new/", views.source, name="source_add"),
    path("sources/<int:source_id>/", views.source, name="source"),
    path("sources/<int:source_id>/delete/", views.delete_source, name="source_delete"),
    path("curves/", views.curves, name="curves"),
    path("curves/<int:source_id>/import/", views.import_curves, name="curve_import"),
    path("curves/<int:source_id>/import/<int:upload_id>/", views.import_curves, name="curve_import_check"),
    path("curves/<int:source_id>/none/", views.no_curve, name="no_curve"),
    path("curves/<int:source_id>/<int:situation_id>/", views.curve, name="curve"),
    path("curves/<int:source_id>/<int:situation_id>/preview/", views.curve_preview, name="curve_preview"),
]
