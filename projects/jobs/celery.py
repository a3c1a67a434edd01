"""The Celery application. It is imported only where a broker is set."""

from celery import Celery
from django.conf import settings

from projects.jobs import renewing, runner

app = Celery("grisk", broker=settings.CELERY_BROKER_URL)
app.conf.update(
    # Celery would otherwise prefer the URL as it stands in the environment, with other options for TLS.
    broker_read_url=settings.CELERY_BROKER_URL,
    broker_write_url=settings.CELERY_BROKER_URL,
    broker_use_ssl=settings.GRISK_BROKER_TLS,
    task_ignore_result=True,  # A job's state is in the database.
    task_default_queue=settings.GRISK_QUEUE,
    task_publish_retry_policy={"max_retries": 1, "interval_start": 0},
    broker_transport_options={"socket_connect_timeout": 3, "socket_timeout": 10, "max_retries": 1},
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
)


@app.task(name="grisk.run_job")
def run_job(job_id: int) -> None:
    runner.run(job_id)


@app.task(name="grisk.renew_projects")
def renew_projects() -> None:
    """The rest goes to the back of the queue, so that a planner's job need not wait for a whole region."""
    if renewing.renew_several():
        renew_projects.delay()
