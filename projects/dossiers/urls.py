from django.urls import path

from projects.dossiers import views

urlpatterns = [path("projects/new/", views.new_project, name="project_new")]

in_project = [
    path("details/", views.details, name="project_details"),
    path("details/edit/", views.edit_project, name="project_edit"),
    path("details/delete/", views.delete_project, name="project_delete"),
    path("details/archive/", views.archive_project, name="project_archive"),
    path("details/restore/", views.restore_project, name="project_restore"),
    path("details/participants/new/", views.participant, name="participant_add"),
    path("details/participants/<int:participant_id>/", views.participant, name="participant"),
    path("details/participants/<int:participant_id>/remove/", views.remove_participant, name="participant_remove"),
    path("details/situations/new/", views.situation, name="situation_add"),
    path("details/situations/<int:situation_id>/", views.situation, name="situation"),
    path("details/situations/<int:situation_id>/delete/", views.delete_situation, name="situation_delete"),
    path("history/", views.history, name="project_history"),
    path("settings-notice/", views.settings_notice, name="settings_notice"),
]
