from django.urls import include, path

from projects.surroundings.views import imports, map, population

_of_population = [
    path("", population.population, name="population"),
    path("new/", population.edit, name="object_add"),
    path("new/preview/", population.preview, name="object_add_preview"),
    path("<int:object_id>/", population.edit, name="object"),
    path("<int:object_id>/preview/", population.preview, name="object_preview"),
    path("<int:object_id>/delete/", population.delete, name="object_delete"),
    path("unknown/<slug:use>/", population.complete, name="population_complete"),
    path("imports/<slug:batch>/delete/", population.delete_batch, name="batch_delete"),
    path("import/", imports.import_population, name="population_import"),
    path("import/<int:upload_id>/", imports.import_population, name="population_import_check"),
]

in_project = [
    path("map/", map.overview, name="map"),
    path("map/objects/", map.objects_in_view, name="map_objects"),
    path("map/sources/<int:source_id>/", map.place_source, name="source_place"),
    path("map/areas/new/", map.area, name="area_add"),
    path("map/areas/<int:area_id>/", map.area, name="area"),
    path("map/areas/<int:area_id>/delete/", map.delete_area, name="area_delete"),
    path("map/areas/<int:area_id>/demolish/", map.demolish, name="area_demolish"),
    path("map/import/", imports.import_shapes, name="shape_import"),
    path("map/import/<int:upload_id>/", imports.import_shapes, name="shape_import_check"),
    path("map/imev/", imports.import_sources, name="imev_import"),
    path("map/imev/<int:upload_id>/", imports.import_sources, name="imev_import_check"),
    path("map/addresses/", imports.search_address, name="address_search"),
    path("map/population/", include(_of_population)),
]
