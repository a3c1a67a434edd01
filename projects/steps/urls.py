from django.urls import path

from projects.steps import answer, plan

in_project = [
    # Step 1
    path("plan/", plan.plan, name="plan"),
    # Step 2
    # Step 3
    path("answer/", answer.answer, name="project_answer"),
    path("answer/exceptions/", answer.exceptions, name="legal_exceptions"),
    path("map/check/", answer.former_address, name="screening"),
    # Step 4
]
