from django.urls import URLPattern

urlpatterns: list[URLPattern] = []

in_project: list[URLPattern] = []
