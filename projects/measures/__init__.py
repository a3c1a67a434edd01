"""The measures that a plan takes or leaves, with or without an MKBA."""
