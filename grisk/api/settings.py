import environ

from grisk import __version__

_env = environ.Env()

# The rates are in requests a minute, and 0 sets no limit.
GRISK_API_RATE: int = _env.int("GRISK_API_RATE", default=600)
GRISK_API_ANONYMOUS_RATE: int = _env.int("GRISK_API_ANONYMOUS_RATE", default=60)
GRISK_API_FAILURE_RATE: int = _env.int("GRISK_API_FAILURE_RATE", default=20)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["grisk.api.authentication.BearerTokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["grisk.api.authentication.RateThrottle"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "grisk.api.errors.exception_handler",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "grisk",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Justify the group risk of a plan or permit, under the same rules as the pages.\n\n"
        "- Send a personal token as `Authorization: Bearer …`. The calculations need none.\n"
        "- `PATCH` changes only the fields that you send. Unknown and read-only fields are refused.\n"
        "- Frequencies are per year, distances in metres, money in euros and coordinates in RD (EPSG:28992). "
        "Results are not rounded.\n"
        '- Every error is `{"error": {"code", "field", "message"}}`. Texts are Dutch, or English with '
        "`Accept-Language: en`."
    ),
    "TAGS": [
        {"name": "account", "description": "Who you are, and where you can make projects."},
        {"name": "projects", "description": "Projects, with their participants, situations and history."},
        {"name": "sources", "description": "Risk sources and their FN curves."},
        {"name": "population", "description": "Buildings and sites where people stay, as GeoJSON in RD."},
        {"name": "areas", "description": "The plan area, drawn contours, and where the population is complete."},
        {"name": "methods", "description": "The methods at a project's source: their input and their results."},
        {"name": "answer", "description": "The zones, the law's answer and its exceptions."},
        {"name": "measures", "description": "The measures that the plan can take, with their effects."},
        {"name": "maps", "description": "The room to build, and the files for a GIS."},
        {"name": "imports", "description": "Upload a file, check what was understood, and store it."},
        {"name": "registers", "description": "Buildings from the BAG and sources from the REV, where switched on."},
        {"name": "project_files", "description": "A whole project in one file."},
        {"name": "jobs", "description": "Work that goes on after the request that started it."},
        {"name": "advice", "description": "Scenarios, the fire service's scores, the sign-off and the threshold."},
        {"name": "mkba", "description": "Costs and benefits. Closed until every source is signed."},
        {"name": "reports", "description": "The justification, its draft and its finalised versions."},
        {"name": "regions", "description": "A safety region's settings, for its administrators."},
        {"name": "members", "description": "A safety region's members and invitations, for its administrators."},
        {"name": "monitoring", "description": "The sources that you may see, ranked and through time."},
        {"name": "calculations", "description": "The methods on their own. They store nothing."},
    ],
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": ["grisk.api.schema.postprocess"],
}
