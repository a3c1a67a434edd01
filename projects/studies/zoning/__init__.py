"""Why the distances around an LPG station are what they are."""
