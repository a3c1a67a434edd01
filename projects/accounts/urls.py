from django.contrib.auth import views
from django.urls import path, reverse_lazy

from projects.accounts.forms import SetPasswordForm
from projects.accounts.views import LoginView, change_password, revoke_token, tokens

urlpatterns = [
    path("login/", LoginView.as_view(), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="password"),
    path("tokens/", tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", revoke_token, name="token_revoke"),
    path(
        "invitation/<uidb64>/<token>/",
        views.PasswordResetConfirmView.as_view(
            form_class=SetPasswordForm,
            template_name="accounts/invitation.html",
            post_reset_login=True,
            success_url=reverse_lazy("start"),
        ),
        name="invitation",
    ),
]
