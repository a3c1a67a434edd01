from django.urls import URLPattern, path

from projects.mkba import views

in_project = [
    path("mkba/", views.overview, name="mkba"),
    path("mkba/decision/", views.decision, name="mkba_decision"),
    path("mkba/settings/", views.settings, name="mkba_settings"),
    path("mkba/measures/new/", views.measure, name="measure_add"),
    path("mkba/measures/<int:measure_id>/", views.measure, name="measure"),
    path("mkba/measures/<int:measure_id>/delete/", views.delete_measure, name="measure_delete"),
    path("mkba/situations/<int:situation_id>/", views.effects, name="effects"),
    path("mkba/result/", views.result, name="mkba_result"),
]

urlpatterns: list[URLPattern] = []
