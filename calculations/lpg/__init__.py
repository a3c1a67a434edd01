"""LPG filling stations: RIVM's six steps, what would help, and where the legal distances come from."""
