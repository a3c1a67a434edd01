from django.urls import path

from projects.advice import standard, views

urlpatterns = [
    path("standard-advice/", standard.listing, name="standard_advice"),
    path("standard-advice/<int:standard_id>/remove/", standard.remove, name="standard_advice_remove"),
]

in_project = [
    path("sources/<int:source_id>/delete/", views.delete_source, name="source_delete"),
    path("advice/<int:source_id>/", views.detail, name="advice_source"),
    path("advice/<int:source_id>/scenarios/", views.scenarios, name="scenarios"),
    path("advice/<int:source_id>/send-back/", views.send_back, name="send_back"),
    path("advice/<int:source_id>/revise/", views.revise, name="revise"),
    path("threshold/", views.threshold, name="threshold"),
    path("mkba/situations/<int:situation_id>/scores/", views.proposals, name="proposals"),
]
