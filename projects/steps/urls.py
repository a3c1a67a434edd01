from django.urls import path

from projects.steps import advice, answer, fire_service, first_answer, justification, plan, sources

urlpatterns = [path("first-answer/", first_answer.first_answer, name="first_answer")]

in_project = [
    # Step 1
    path("plan/", plan.plan, name="plan"),
    path("plan/<int:object_id>/", plan.part, name="plan_part"),
    # Step 2
    path("sources/", sources.sources, name="sources"),
    # Step 3
    path("answer/", answer.answer, name="project_answer"),
    path("answer/exceptions/", answer.exceptions, name="legal_exceptions"),
    path("map/check/", answer.former_address, name="screening"),
    # Step 4
    path("advice/", advice.advice, name="advice"),
    path("advice/<int:source_id>/ask/", advice.ask, name="ask"),
    path("advice/<int:source_id>/give/", fire_service.advise, name="advise"),
    path("advice/<int:source_id>/scores/<slug:scenario_type>/", fire_service.moved, name="scores"),
    path("advice/<int:source_id>/sign/", fire_service.moved, name="sign"),
    # Step 5
    path("justification/", justification.choices, name="justification"),
    path("justification/draft/", justification.draft, name="justification_draft"),
    path("justification/voorschriftengebied.<slug:extension>", justification.designated_areas, name="designated_areas"),
    path("report/text/", justification.to_draft, name="report_text"),
    path("report/checklist/", justification.to_draft, name="checklist"),
    path("report/checklist/<slug:topic>/", justification.to_draft, name="answer"),
    path("report/finalise/", justification.to_draft, name="finalise"),
]
