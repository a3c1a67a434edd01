from django.urls import URLPattern, path

from projects.reports import views

in_project = [
    path("report/", views.overview, name="report"),
    path("report/text/", views.text, name="report_text"),
    path("report/draft/", views.draft, name="draft"),
    path("report/draft.pdf", views.draft_pdf, name="draft_pdf"),
    path("report/finalise/", views.finalise, name="finalise"),
    path("report/versions/<int:number>/", views.version, name="version"),
    path("report/versions/<int:number>.pdf", views.version_pdf, name="version_pdf"),
]

urlpatterns: list[URLPattern] = []
