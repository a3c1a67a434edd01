"""Source models turn what a planner can know of a railway, a road or a gas pipeline into the events of `spatial`.

`inputs` holds what they take, `effects` the lethality of each effect, `routes` and `pipeline` the events, and
`contours` the PR that follows from them. `fitted` holds the numbers that were fitted to the legal distances.
"""
