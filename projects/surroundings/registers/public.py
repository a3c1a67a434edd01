"""These are the addresses of the public map services. The settings read this, so it imports nothing."""

PUBLIC_URLS: dict[str, str] = {
    "GRISK_TILES_URL": "https://service.pdok.nl/kadaster/brt-achtergrondkaart/wmts/v2_0/grijs/EPSG:3857/{z}/{x}/{y}.png",
    "GRISK_ADDRESS_URL": "https://api.pdok.nl/bzk/locatieserver/search/v3_1",
    "GRISK_BAG_URL": "https://service.pdok.nl/lv/bag/wfs/v2_0",
    "GRISK_REV_URL": "https://rev-portaal.nl/geoserver/wfs",
}
