from django.urls import path

from projects.studies.lpg import views

urlpatterns = [
    path("stations/<int:situation_id>/", views.station, name="lpg_station"),
    path("alternative/", views.alternative, name="lpg_alternative"),
]
