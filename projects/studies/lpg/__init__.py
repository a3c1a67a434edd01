"""RIVM's steps for the group risk of an LPG station."""
