from django.urls import path

from projects.transfer import views

urlpatterns = [path("projects/import/", views.import_project, name="project_import")]

in_project = [
    path("details/export/", views.export_project, name="project_export"),
    path("details/copy/", views.copy_project, name="project_copy"),
]
