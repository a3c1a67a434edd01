"""The pages of the five steps: plan, sources, answer, advice and justification."""
