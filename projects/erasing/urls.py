from django.urls import path

from projects.erasing import views

urlpatterns = [
    path("regions/<slug:code>/members/accounts/", views.accounts, name="member_accounts"),
    path("regions/<slug:code>/members/accounts/<int:user_id>/erase/", views.erase, name="member_erase"),
]
