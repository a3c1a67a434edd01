from contextvars import ContextVar

# This names the request or job at hand, in the log and on the error page.
current_id: ContextVar[str] = ContextVar("current_id", default="")
