from django.urls import path

from projects.jobs import views

in_project = [
    path("jobs/<int:job_id>/", views.detail, name="job"),
    path("jobs/<int:job_id>/cancel/", views.cancel, name="job_cancel"),
    path("jobs/<int:job_id>/retry/", views.retry, name="job_retry"),
]
