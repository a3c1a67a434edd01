import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grisk.settings")
application = get_wsgi_application()

from projects.jobs import renewing  # noqa: E402
from projects.mail import delivery  # noqa: E402

delivery.wake()  # Mail may have been waiting since the last run.
renewing.watch()
