from django.urls import path

from projects.advice import views

in_project = [
    path("sources/<int:source_id>/delete/", views.delete_source, name="source_delete"),
    path("advice/", views.overview, name="advice"),
    path("advice/<int:source_id>/", views.detail, name="advice_source"),
    path("advice/<int:source_id>/scenarios/", views.scenarios, name="scenarios"),
    path("advice/<int:source_id>/ask/", views.ask, name="ask"),
    path("advice/<int:source_id>/scores/<slug:scenario_type>/", views.scores, name="scores"),
    path("advice/<int:source_id>/sign/", views.sign, name="sign"),
    path("advice/<int:source_id>/send-back/", views.send_back, name="send_back"),
    path("advice/<int:source_id>/revise/", views.revise, name="revise"),
    path("threshold/", views.threshold, name="threshold"),
    path("mkba/situations/<int:situation_id>/scores/", views.proposals, name="proposals"),
]
