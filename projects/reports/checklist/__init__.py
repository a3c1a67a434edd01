"""What the law asks of a justification, and how far a project has come with it."""
