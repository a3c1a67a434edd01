from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from projects.accounts.views import login, passwords, providers, second_factor, tokens, unsent

urlpatterns = [
    path("login/", login.login, name="login"),
    path("login/", login.login, name="account_login"),  # This is allauth's name for it.
    path("login/code/", login.code, name="login_code"),
    path("login/oidc/", providers.start, name="oidc_start"),
    path("login/oidc/callback/", providers.callback, name="oidc_callback"),
    path("login/oidc/<slug:name>/", providers.start, name="provider_start"),
    path("login/oidc/<slug:name>/callback/", providers.callback, name="provider_callback"),
    path("logout/", login_not_required(LogoutView.as_view()), name="logout"),
    path("invitation/<uidb64>/<token>/", passwords.Invitation.as_view(), name="invitation"),
    path("password/", passwords.change_password, name="password"),
    path("password/reset/<uidb64>/<token>/", passwords.Reset.as_view(), name="password_reset"),
    path("two-step/", second_factor.second_factor, name="second_factor"),
    path("two-step/recovery-codes/", second_factor.recovery_codes, name="recovery_codes"),
    path("two-step/off/", second_factor.switch_off, name="second_factor_off"),
    path("unsent/<int:form_id>/", unsent.unsent_form, name="unsent"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke_token, name="token_revoke"),
]
