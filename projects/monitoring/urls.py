from django.urls import path

from projects.monitoring import views

urlpatterns = [
    path("monitoring/", views.overview, name="monitoring"),
    path("monitoring/sources/<int:source_id>/", views.source_timeline, name="timeline"),
]
