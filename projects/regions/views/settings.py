from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.accounts.models import Request
from projects.common.blocks import Block, Notice, Paragraph, Row, Table
from projects.common.descriptions import describe_fields
from projects.common.views import form_page, page_of, posted
from projects.regions import actions, charts, forms
from projects.regions.models import Region
from projects.regions.references import KEY_FIGURES, REFERENCES, SERVICE_FIGURES, TOPICS
from projects.regions.views.access import region_view
from projects.regions.vocabulary import FACTORS, Z_CLASSES_UNCONFIRMED


def regions(request: Request) -> HttpResponse:
    managed = list(actions.managed_regions(request.user))
    if not managed:
        raise PermissionDenied
    if len(managed) == 1:
        return redirect(managed[0])
    administered = list(actions.regions_in_role(request.user, "is_administrator"))
    others = [region for region in managed if region not in administered]
    return render(request, "regions/list.html", {"own": administered, "others": others})


@region_view()
def overview(request: Request, region: Region) -> HttpResponse:
    if not actions.may_change_settings(request.user, region):
        return redirect("members", region.code)
    context = {
        "region": region,
        "renewal": actions.renewal_progress(region),
        "unconfirmed_count": len(region.unconfirmed()),
        "factors": [(key, factor, region.describe_class(key)) for key, factor in FACTORS.items()],
        "z_unconfirmed": "" if region.z_classes_confirmed else Z_CLASSES_UNCONFIRMED,
        "discount_pairs": describe_fields(region, "discount_percent"),
        "topics": [(topic, region.references(references)) for topic, references in TOPICS],
    }
    return render(request, "regions/overview.html", context)


def _preview(request: Request, region: Region) -> list[Block]:
    saved = region.threshold_settings()
    form = forms.ThresholdSettingsForm(posted(request), instance=Region())
    form.guarded = False
    if form.errors:
        return [Notice(" ".join(text for _name, text in form.problems()), "warning")]
    return charts.effect_of(form.instance.threshold_settings() if form.is_bound else saved, saved)


@region_view(for_settings=True)
def threshold(request: Request, region: Region) -> HttpResponse:
    preview = _preview(request, region)
    return form_page(
        request,
        forms.ThresholdSettingsForm(posted(request), instance=region),
        lambda form: actions.save_settings(request.user, form.instance),
        title=_("Weights and threshold line"),
        intro=_("A change applies at once to all open projects, which show a notice. Finalised reports never change."),
        back=region.get_absolute_url(),
        region=region,
        preview=preview,
        preview_url=reverse("region_threshold_preview", args=[region.code]),
    )


@require_POST
@region_view(for_settings=True)
def threshold_preview(request: Request, region: Region) -> HttpResponse:
    return render(request, "blocks/list.html", {"blocks": _preview(request, region)})


@region_view(for_settings=True)
def classes(request: Request, region: Region, factor: str) -> HttpResponse:
    if factor not in FACTORS:
        raise Http404
    voids = _(
        "Changing a value voids the signatures that use that class, because the signed score changes. "
        "Changing a wording does not. Finalised reports never change."
    )
    return form_page(
        request,
        forms.ClassesForm(posted(request), region, factor),
        lambda form: actions.save_settings(request.user, form.changed_region()),
        title=_("Classes of %(factor)s") % {"factor": FACTORS[factor]},
        intro=_(
            "The fire service chooses one of these classes, from the worst to the best. Empty a wording to get the "
            "default back."
        ),
        blocks=[Notice(voids, "warning")],
        back=region.get_absolute_url(),
        region=region,
    )


@region_view(for_settings=True)
def discount_rate(request: Request, region: Region) -> HttpResponse:
    return form_page(
        request,
        forms.DiscountRateForm(posted(request), instance=region),
        lambda form: actions.save_settings(request.user, form.instance),
        title=_("Default discount rate"),
        intro="\n".join(map(str, region.discount_rates())),
        back=region.get_absolute_url(),
        region=region,
    )


@region_view(for_settings=True)
def reference(request: Request, region: Region, key: str) -> HttpResponse:
    if key not in region.default_references:
        raise Http404
    recounts = _(
        "Changing this value recounts the persons in the region's projects, and can so void signatures. Finalised "
        "reports never change."
    )
    return form_page(
        request,
        forms.ReferenceForm(posted(request), region, key),
        lambda form: actions.save_settings(request.user, form.changed_region()),
        title=str(REFERENCES[key].name),
        intro=_("Confirm or replace the value for this region. grisk comes with: %(value)s.")
        % {"value": region.default_references[key]},
        blocks=[Notice(recounts, "warning")] if REFERENCES[key] in KEY_FIGURES else [],
        back=region.get_absolute_url(),
        region=region,
    )


@region_view(for_settings=True)
def unconfirmed(request: Request, region: Region) -> HttpResponse:
    return form_page(
        request,
        forms.ConfirmValuesForm(posted(request), region),
        lambda form: actions.confirm_values(request.user, region, form.ticked()),
        title=_("Check the unconfirmed values"),
        done=_("The ticked values are confirmed."),
        template="regions/unconfirmed.html",
        then=request.path,
        back=region.get_absolute_url(),
        region=region,
    )


def _old_beside_new(region: Region) -> Table:
    present = {figure.key: figure for figure in region.references(SERVICE_FIGURES)}
    rows = []
    for new in SERVICE_FIGURES:
        old = present.get(new.key)
        if old is None or old.value != new.value:
            shown = old.shown if old else _("no key figure")
            if new.key in region.reference_values:
                shown = _("%(value)s (set by the region)") % {"value": shown}
            rows.append(Row([str(new.name), shown, new.shown]))
    return Table(_("Key figures that differ"), [_("Key figure"), _("In use now"), _("New figure")], rows)


@region_view(for_settings=True)
def new_figures(request: Request, region: Region) -> HttpResponse:
    if not region.has_former_figures:
        return redirect(region)
    recounts = _(
        "The persons in the region's open projects are counted again at once, and those in an archived project when it "
        "is restored. Where the count changes, calculated curves change too and the fire service's signature lapses. "
        "Persons that a planner entered and finalised reports stay as they are. You cannot undo this."
    )
    reading = _(
        "Less floor area per person means more people. Sports buildings with a floor area get a number of persons, "
        "where it was unknown."
    )
    return form_page(
        request,
        forms.NewFiguresForm(posted(request), region),
        lambda form: actions.take_new_figures(request.user, region, form.given_up()),
        title=_("New key figures"),
        intro=_(
            "The new figures come from the Populatieservice's table of 2018. They were read second-hand, so they are "
            "unconfirmed."
        ),
        blocks=[_old_beside_new(region), Paragraph(reading, "small"), Notice(recounts, "warning")],
        submit=_("Take the new key figures"),
        done=_("The region now counts with the new key figures."),
        back=region.get_absolute_url(),
        region=region,
    )


@region_view()
def history(request: Request, region: Region) -> HttpResponse:
    entries = page_of(request, region.history.select_related("user", "about"))
    return render(request, "history.html", {"region": region, "entries": entries})
