from collections.abc import Callable

from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.common.blocks import Block, Notice
from projects.common.views import confirm_page, form_page, page_of, posted
from projects.dossiers.access import ProjectRequest, Role, project_view
from projects.jobs.actions import open_jobs
from projects.regions.public_maps import BAG, service_url
from projects.surroundings import actions, forms, results
from projects.surroundings.models import PopulationObject, persons_in_words
from projects.surroundings.population import IS_NEW
from projects.surroundings.uses import Use
from projects.surroundings.views.map import drawing_map

# Each function shows what an object, as it stands in its form, does to the risk. The apps above add them.
LIVE_RESULTS: list[Callable[[PopulationObject], list[Block]]] = []


@project_view()
def population(request: ProjectRequest) -> HttpResponse:
    project, query = request.project, request.GET.get("q", "").replace("\0", "").strip()[:100]
    filters = {"new": IS_NEW, "unknown": Q(day=None), "vulnerable": Q(self_reliant=False)}
    matching = project.population.filter(filters.get(request.GET.get("show", ""), Q()))
    matching = matching.filter(Q(name__icontains=query) | Q(register_id=query)) if query else matching
    objects = page_of(request, matching.defer("shape").order_by("batch", "pk"))
    unknown = project.population.filter(day=None).values_list("use").annotate(Count("pk")).order_by("use")
    context = {
        "blocks": results.totals(project),
        "origins": results.origins(project),
        "unknown": [(Use(use), count) for use, count in unknown],
        "objects": objects,
        "rows": [(item, persons_in_words(item.day, item.night)) for item in objects],
        "query": query,
        "jobs": open_jobs(project),
        "has_bag": bool(service_url(BAG)),
    }
    return render(request, "surroundings/population.html", context)


def _form(request: ProjectRequest, object_id: int | None) -> forms.ObjectForm:
    fresh = PopulationObject(project=request.project, presence="baseline plan" if "existing" in request.GET else "plan")
    item = fresh if object_id is None else get_object_or_404(request.project.population, pk=object_id)
    return forms.ObjectForm(posted(request), instance=item)


def _preview(form: forms.ObjectForm) -> list[Block]:
    item: PopulationObject = form.instance
    if form.errors or item.day is None:
        return [Notice(_("Draw the object and give its use and size. Its persons then appear here."))]
    return [*(block for show in LIVE_RESULTS for block in show(item)), results.object_notice(item)]


@project_view(Role.PLANNER)
def edit(request: ProjectRequest, object_id: int | None = None) -> HttpResponse:
    project, form = request.project, _form(request, object_id)
    return form_page(
        request,
        form,
        lambda form: actions.save_object(request.user, form.instance),
        title=_("Add a building or site") if object_id is None else str(form.instance),
        back=project.url("population" if request.GET.get("from") == "list" else "map"),
        template="surroundings/object.html",
        beside=drawing_map(request, form, form.instance),
        preview=_preview(form),
        preview_url=project.url("object_preview", object_id) if object_id else project.url("object_add_preview"),
        delete_url="" if object_id is None else project.url("object_delete", object_id),
        delete_label=_("Delete this object"),
    )


@require_POST
@project_view(Role.PLANNER, writes=False)
def preview(request: ProjectRequest, object_id: int | None = None) -> HttpResponse:
    form = _form(request, object_id)
    form.guarded = False
    return render(request, "blocks/list.html", {"blocks": _preview(form)})


@project_view(Role.PLANNER)
def delete(request: ProjectRequest, object_id: int) -> HttpResponse:
    item = get_object_or_404(request.project.population, pk=object_id)
    return confirm_page(
        request,
        lambda: actions.delete_object(request.user, item),
        title=_("Delete “%(name)s”?") % {"name": item},
        intro=_("It goes from every situation. If the plan demolishes it, untick the project situation instead."),
        back=request.project.url("population"),
    )


@project_view(Role.PLANNER)
def delete_batch(request: ProjectRequest, batch: str) -> HttpResponse:
    project = request.project
    if not (first := project.population.filter(batch=batch).first()):
        raise Http404
    return confirm_page(
        request,
        lambda: actions.delete_batch(request.user, project, batch, first.origin),
        title=_("Delete “%(name)s”?") % {"name": first.origin},
        intro=_("All objects of this import go, with any changes that you made to them."),
        back=project.url("population"),
    )


@project_view(Role.PLANNER)
def complete(request: ProjectRequest, use: str) -> HttpResponse:
    if use not in Use.values:
        raise Http404
    return form_page(
        request,
        forms.CompleteForm(posted(request), initial={"use": use}),
        lambda form: actions.complete_unknown(
            request.user, request.project, use, form.cleaned_data["use"], form.answers
        ),
        title=_("Complete all at once: %(use)s") % {"use": Use(use).label},
        intro=_("This changes every object of this use whose persons are unknown. Enter 0 where nobody stays."),
        back=request.project.url("population"),
    )
