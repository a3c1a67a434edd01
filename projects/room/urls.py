from django.urls import path

from projects.room import views

in_project = [
    path("map/room/", views.room, name="room"),
    path("map/room/make/", views.make, name="room_make"),
    path("map/room/maps.<slug:extension>", views.for_gis, name="maps_export"),
]
