"""The group risk computed on the map, from a source's events."""
