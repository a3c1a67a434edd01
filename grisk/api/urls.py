from django.urls import path

from grisk.api.calculations import Calculation

urlpatterns = [path("calculations/<slug:method>/", Calculation.as_view(), name="api_calculation")]
