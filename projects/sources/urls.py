from django.urls import path

from projects.sources import views

in_project = [
    path("sources/new/", views.source, name="source_add"),
    path("sources/<int:source_id>/", views.source, name="source"),
    path("curves/<int:source_id>/import/", views.import_curves, name="curve_import"),
    path("curves/<int:source_id>/import/<int:upload_id>/", views.import_curves, name="curve_import_check"),
    path("curves/<int:source_id>/none/", views.no_curve, name="no_curve"),
]
