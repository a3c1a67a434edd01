from django.urls import path

from projects.nearby import views

in_project = [
    path("map/nearby/", views.search_again, name="nearby_fetch"),
    path("map/rev/", views.fetch_sources, name="rev_fetch"),
    path("map/rev/<int:job_id>/", views.choose_sources, name="rev_choose"),
    path("map/population/bag/", views.fetch_buildings, name="bag_fetch"),
]
