from django.urls import include, path

from projects.mkba import views
from projects.mkba.catalogue.views import browsing, managing, proposing

in_project = [
    path("mkba/", views.overview, name="mkba"),
    path("mkba/decision/", views.decision, name="mkba_decision"),
    path("mkba/settings/", views.settings, name="mkba_settings"),
    path("mkba/measures/new/", views.measure, name="measure_add"),
    path("mkba/measures/<int:measure_id>/", views.measure, name="measure"),
    path("mkba/measures/<int:measure_id>/delete/", views.delete_measure, name="measure_delete"),
    path("mkba/situations/<int:situation_id>/", views.effects, name="effects"),
    path("mkba/catalogue/", views.fitting_measures, name="mkba_catalogue"),
    path("mkba/catalogue/<slug:key>/", views.copy_measure, name="measure_copy"),
    path("mkba/measures/<int:measure_id>/propose/", proposing.project_measure, name="measure_propose"),
    path("mkba/measures/<int:measure_id>/share-costs/", proposing.measure_costs, name="measure_share_costs"),
    path("mkba/situations/<int:situation_id>/share-costs/", proposing.response_costs, name="response_share_costs"),
    path("mkba/result/", views.result, name="mkba_result"),
]

in_region = [
    path("", managing.overview, name="region_measures"),
    path("new/", managing.add, name="region_measure_add"),
    path("<slug:kind>/<int:item_id>/", managing.change, name="region_measure"),
    path("<slug:kind>/<int:item_id>/accept/", managing.accept, name="region_measure_accept"),
    path("<slug:kind>/<int:item_id>/decline/", managing.decline, name="region_measure_decline"),
    path("<slug:kind>/<int:item_id>/withdraw/", managing.withdraw, name="region_measure_withdraw"),
]

urlpatterns = [
    path("catalogue/", browsing.catalogue, name="catalogue"),
    path("catalogue/measures/<slug:key>/", browsing.measure, name="catalogue_measure"),
    path("catalogue/response-costs/", browsing.response_costs, name="catalogue_response_costs"),
    path("catalogue/proposals/", proposing.own_proposals, name="catalogue_proposals"),
    path("catalogue/proposals/new/", proposing.measure, name="catalogue_propose"),
    path("catalogue/proposals/<slug:kind>/<int:item_id>/retract/", proposing.retract, name="catalogue_retract"),
    path("regions/<slug:code>/measures/", include(in_region)),
]
