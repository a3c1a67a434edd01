"""Where there is room to build, all sources together, and the maps for a GIS."""
