"""The jobs that read a large file, and that store any."""

from collections.abc import Callable
from functools import partial
from typing import Any

from projects.jobs.models import Job
from projects.jobs.readings import LargeReader, discard_upload, uploaded_file
from projects.jobs.runner import Progress, Store
from projects.surroundings import summary
from projects.surroundings.downloads import Download
from projects.surroundings.importing import overview, storing
from projects.surroundings.readers.geometry import Shape, read_geometry
from projects.surroundings.readers.population import read_population
from projects.surroundings.uses import NewObject

POPULATION = LargeReader(
    "read_population",
    read_population,
    NewObject,
    lambda project, objects: overview.of_population(objects, summary.key_figures(project.region)),
)
SHAPES = LargeReader("read_shapes", read_geometry, Shape, lambda project, shapes: overview.of_shapes(shapes))


def _import(reader: LargeReader[Any], store_items: Callable[..., list[str]], job: Job, progress: Progress) -> Store:
    given = job.input
    reading = reader.to_store(job, progress, given.get("within") and tuple(given["within"]))
    batch = storing.batch_of(uploaded_file(job), reading.choices)
    download = Download(given["origin"], batch, reading.incomplete, given.get("completes", ()))
    assert job.upload
    job.upload.content = b""

    def store() -> list[str]:
        notes = store_items(job.user, job.project, reading.items, download, given)
        discard_upload(job)
        return notes + reading.notes

    return store


HANDLERS: dict[str, Callable[[Job, Progress], Store]] = {
    "population": partial(_import, POPULATION, storing.store_population),
    "shapes": partial(_import, SHAPES, storing.store_shapes),
    **{reader.job_kind: reader.read_whole for reader in (POPULATION, SHAPES)},
}
