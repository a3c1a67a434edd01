from django.urls import path

from projects.overview import views

urlpatterns = [path("", views.start, name="start")]

in_project = [path("", views.project, name="project")]
