from django.urls import path

from projects.mail.views import forgotten_password

urlpatterns = [path("password/forgotten/", forgotten_password, name="password_forgotten")]
