"""The population, the map and the public registers."""
