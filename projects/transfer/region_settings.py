"""The region's settings that results rest on. A file carries them only to tell its importer which differ."""

from collections.abc import Iterator, Mapping

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from projects.common import formats
from projects.common.descriptions import Change
from projects.regions.former_figures import LACKING, with_implied
from projects.regions.models import Region
from projects.regions.references import REFERENCES
from projects.regions.vocabulary import FACTORS


def _settings(region: Region) -> Iterator[tuple[str, str, float]]:
    for name in Region.THRESHOLD_FIELDS:
        yield name, str(capfirst(Region._meta.get_field(name).verbose_name)), getattr(region, name)  # type: ignore[union-attr]
    for key, factor in FACTORS.items():
        for number, value in enumerate(region.values_of(key), 1):
            label = _("%(factor)s, class %(number)s") % {"factor": factor.symbol, "number": number}
            yield f"class_{key}_{number}", label, value
    for reference in region.references():
        yield reference.key, str(reference.name), reference.value


def values_of(region: Region) -> dict[str, float]:
    return {key: float(value) for key, _label, value in _settings(region)}


def differences(exported: Mapping[str, float], region: Region) -> list[Change]:
    exported, here = with_implied(exported), values_of(region)
    changes = [
        Change(label, formats.exact(exported[key]), formats.exact(value))
        for key, label, value in _settings(region)
        if formats.differ(exported.get(key, value), value)
    ]
    for key in LACKING:
        if (key in exported) != (key in here):
            shown = (formats.exact(side[key]) if key in side else _("no key figure") for side in (exported, here))
            changes.append(Change(str(REFERENCES[key].name), *shown))
    return changes
