from django.urls import path

from projects.studies.spatial import views

urlpatterns = [
    path("run/", views.run, name="spatial_run"),
    path("template.xlsx", views.template, name="events_template"),
    path("import/", views.import_events, name="events_import"),
    path("import/<int:upload_id>/", views.import_events, name="events_import_check"),
]
