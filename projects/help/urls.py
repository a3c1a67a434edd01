from django.urls import path

from projects.help import views

urlpatterns = [
    path("", views.contents, name="help"),
    path("all/", views.whole, name="help_whole"),
    path("terms/", views.terms, name="help_terms"),
    path("search/", views.search, name="help_search"),
    path("<slug:topic>/", views.topic, name="help_topic"),
]
