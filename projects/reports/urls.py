from django.urls import path

from projects.reports import views

in_project = [
    path("report/", views.overview, name="report"),
    path("report/settings/", views.settings, name="report_settings"),
    path("report/logo/", views.logo, name="report_logo"),
    path("report/draft/", views.draft, name="draft"),
    path("report/draft/figures/<int:number>.svg", views.draft_figure, name="draft_figure"),
    path("report/draft.pdf", views.draft_file, {"file_format": "pdf"}, name="draft_pdf"),
    path("report/draft.docx", views.draft_file, {"file_format": "docx"}, name="draft_docx"),
    path("report/draft.xlsx", views.draft_file, {"file_format": "xlsx"}, name="draft_xlsx"),
    path("report/versions/<int:number>/", views.version, name="version"),
    path("report/versions/<int:number>.pdf", views.version_file, name="version_pdf"),
    path("report/versions/<int:number>/files/", views.version_files, name="version_files"),
    path("report/versions/<int:number>/<slug:edition>.<slug:file_format>", views.version_file, name="version_file"),
]

urlpatterns = [path("trace/", views.trace, name="trace")]
