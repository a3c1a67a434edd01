class RegisterError(Exception):
    """For the planner: names the service and the cause."""
