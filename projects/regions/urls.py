from django.urls import include, path

from projects.regions.views import members, public_maps, settings

in_region = [
    path("", settings.overview, name="region"),
    path("threshold/", settings.threshold, name="region_threshold"),
    path("threshold/preview/", settings.threshold_preview, name="region_threshold_preview"),
    path("classes/<slug:factor>/", settings.classes, name="region_classes"),
    path("discount-rate/", settings.discount_rate, name="region_discount_rate"),
    path("references/<slug:key>/", settings.reference, name="region_reference"),
    path("new-key-figures/", settings.new_figures, name="region_new_figures"),
    path("history/", settings.history, name="region_history"),
    path("members/", members.members, name="members"),
    path("members/new/", members.add_member, name="member_add"),
    path("members/<int:member_id>/", members.member, name="member"),
    path("members/<int:member_id>/remove/", members.remove_member, name="member_remove"),
]

urlpatterns = [
    path("setup/<slug:token>/", members.first_administrator, name="setup"),
    path("join/<token>/", members.join, name="join"),
    path("public-maps/", public_maps.setting, name="public_maps"),
    path("regions/", settings.regions, name="regions"),
    path("regions/<slug:code>/", include(in_region)),
]
