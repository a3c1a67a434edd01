from django.urls import path

from projects.measures import views

in_project = [path("measures/", views.measures, name="plan_measures")]
