"""The group risk from events and buildings on a map (the planning tool of RIVM 610066004, §7.1).

It takes effect distances as given and models no physics, so its curve is indicative. `events` lists the possible
accidents, `cells` cuts buildings into pieces, `exposure` sums their deaths, `outcomes` makes the curve of those, and
`room` and `contours` answer questions about places.
"""
