"""The prose that follows from a project's facts and choices, in the municipality's voice.

It never judges the risk. What the project cannot show is said to be unknown, and never taken to be absent.
"""
