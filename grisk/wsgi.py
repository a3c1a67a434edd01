import gc
import os
import sys

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "grisk.settings")
# A request waits for its turn after each query, by default for 5 ms whenever another thread is drawing or calculating.
sys.setswitchinterval(0.0001)
application = get_wsgi_application()
# A search for garbage stops all requests. So each is kept short, and passes by the code that the URLs have loaded.
get_resolver().check()
gc.freeze()
gc.set_threshold(10_000, 2, 30)

from projects.jobs import renewing  # noqa: E402
from projects.mail import delivery  # noqa: E402

delivery.wake()  # Mail may have been waiting since the last run.
renewing.watch()
