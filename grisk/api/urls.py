from django.urls import URLPattern, include, path, re_path

from grisk.api import schema
from grisk.api.calculations import Calculation
from grisk.api.resources import (
    account,
    advice,
    imports,
    jobs,
    members,
    mkba,
    monitoring,
    population,
    project_files,
    projects,
    regions,
    registers,
    reports,
    sources,
    verdicts,
)
from grisk.api.views import UnknownRoute, View


def _routes(*rows: tuple[str, str, type[View]]) -> list[URLPattern]:
    return [path(route, view.as_view(), name=f"api_{name}") for route, name, view in rows]


in_advice = _routes(
    ("", "advice", advice.AdviceDetail),
    ("ask/", "ask", advice.Ask),
    ("classes/", "score_classes", advice.ScoreClassesView),
    ("scores/", "scores", advice.ScoresList),
    ("scores/<slug:scenario_type>/", "scenario_scores", advice.ScoresDetail),
    ("signing/", "signing", advice.SigningView),
    ("sign/", "sign", advice.SignView),
    ("send-back/", "send_back", advice.SendBackView),
    ("revise/", "revise", advice.Revise),
)
_SCENARIO_IN_SITUATION = "<int:situation_id>/<int:source_id>/<slug:scenario_type>"
in_mkba = _routes(
    ("decision/", "mkba_decision", mkba.DecisionView),
    ("settings/", "mkba_settings", mkba.SettingsView),
    ("measures/", "measures", mkba.MeasureList),
    ("measures/<int:measure_id>/", "measure", mkba.MeasureDetail),
    ("effects/", "effects", mkba.EffectsList),
    ("effects/<int:situation_id>/", "situation_effects", mkba.EffectsDetail),
    (f"proposed-scores/{_SCENARIO_IN_SITUATION}/", "proposed_scores", mkba.ProposedScoresView),
    ("result/", "mkba_result", mkba.ResultView),
)
in_project = _routes(
    ("", "project", projects.ProjectDetail),
    ("archive/", "archive", projects.Archive),
    ("restore/", "restore", projects.Restore),
    ("history/", "history", projects.History),
    ("colleagues/", "colleagues", projects.ColleagueList),
    ("participants/", "participants", projects.ParticipantList),
    ("participants/<int:participant_id>/", "participant", projects.ParticipantDetail),
    ("situations/", "situations", projects.SituationList),
    ("situations/<int:situation_id>/", "situation", projects.SituationDetail),
    ("sources/", "sources", sources.SourceList),
    ("sources/<int:source_id>/", "source", sources.SourceDetail),
    ("sources/<int:source_id>/curves/", "curves", sources.CurveList),
    ("sources/<int:source_id>/curves/<int:situation_id>/", "curve", sources.CurveDetail),
    ("sources/<int:source_id>/caveats/<slug:caveat>/", "caveat", verdicts.CaveatDetail),
    ("verdicts/", "verdicts", verdicts.VerdictList),
    ("population/", "population", population.ObjectList),
    ("population/<int:object_id>/", "population_object", population.ObjectDetail),
    ("population/batches/", "population_batches", population.BatchList),
    ("population/batches/<slug:batch_id>/", "population_batch", population.BatchDetail),
    ("advice/", "advice_list", advice.AdviceList),
    ("threshold/", "threshold", advice.ThresholdView),
    ("justification/", "justification", reports.JustificationView),
    ("checklist/", "checklist", reports.Checklist),
    ("checklist/<slug:topic>/", "checklist_topic", reports.TopicView),
    ("voorschriftengebieden/", "designations", reports.DesignationList),
    ("voorschriftengebieden/<slug:area_kind>/", "designation", reports.DesignationView),
    ("advised-measures/", "advised_measures", reports.AdvisedMeasureList),
    ("advised-measures/<slug:measure_key>/", "advised_measure", reports.AdvisedMeasureView),
    ("report-settings/", "report_settings", reports.SettingsView),
    ("draft/", "draft", reports.DraftView),
    ("draft/files/<slug:edition>/<slug:file_format>/", "draft_file", reports.DraftFile),
    ("reports/", "reports", reports.ReportList),
    ("reports/<int:number>/", "report", reports.ReportDetail),
    ("reports/<int:number>/files/<slug:edition>/<slug:file_format>/", "report_file", reports.ReportFile),
)
in_project += _routes(
    ("jobs/", "jobs", jobs.JobList),
    ("jobs/<int:job_id>/", "job", jobs.JobDetail),
    ("jobs/<int:job_id>/cancel/", "job_cancel", jobs.Cancel),
    ("jobs/<int:job_id>/retry/", "job_retry", jobs.Retry),
    ("uploads/", "uploads", imports.UploadList),
    ("uploads/<int:upload_id>/check/", "upload_check", imports.Check),
    ("uploads/<int:upload_id>/store/", "upload_store", imports.Store),
    ("registers/fetch/", "register_fetch", registers.Fetch),
    ("registers/sources/", "register_sources", registers.FoundSourcesView),
    ("export/", "project_export", project_files.Export),
)
in_region = _routes(
    ("", "region", regions.RegionDetail),
    ("classes/<slug:factor>/", "region_classes", regions.ClassesView),
    ("reference-values/", "reference_values", regions.ReferenceList),
    ("reference-values/<slug:key>/", "reference_value", regions.ReferenceDetail),
    ("history/", "region_history", regions.RegionHistory),
    ("members/", "members", members.MemberList),
    ("members/<int:member_id>/", "member", members.MemberDetail),
    ("members/<int:member_id>/invite/", "member_invite", members.InviteMember),
    ("members/<int:member_id>/link/", "member_link", members.MemberLink),
    ("invitations/", "invitations", members.InvitationList),
    ("invitations/<int:invitation_id>/", "invitation", members.InvitationDetail),
    ("invitations/<int:invitation_id>/invite/", "invitation_invite", members.InviteAgain),
    ("invitations/<int:invitation_id>/link/", "invitation_link", members.LinkToJoin),
)

urlpatterns = [
    path("", schema.docs, name="api_docs"),
    *_routes(
        ("schema/", "schema", schema.Schema),
        ("me/", "me", account.MeView),
        ("municipalities/", "municipalities", account.MunicipalityList),
        ("projects/", "projects", projects.ProjectList),
        ("projects/import/", "project_import", project_files.Import),
        ("monitoring/ranking/", "ranking", monitoring.Ranking),
        ("monitoring/unranked/", "unranked", monitoring.Unranked),
        ("monitoring/sources/<int:source_id>/", "timeline", monitoring.Timeline),
        ("regions/", "regions", regions.RegionList),
        ("calculations/<slug:method>/", "calculation", Calculation),
    ),
    path("projects/<int:project_id>/", include(in_project)),
    path("projects/<int:project_id>/advice/<int:source_id>/", include(in_advice)),
    path("projects/<int:project_id>/mkba/", include(in_mkba)),
    path("regions/<slug:region_code>/", include(in_region)),
    re_path("", UnknownRoute.as_view(), name="api_unknown"),
]
