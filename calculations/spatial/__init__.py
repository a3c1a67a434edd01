"""The group risk from events and buildings on a map (the planning tool of RIVM 610066004, §7.1).

It takes effect distances as given and models no physics, so its curve is indicative. `events` lists the possible
accidents, `cells` cuts buildings into pieces, `merging` joins far ones, `exposure` sums their deaths, `outcomes` makes
the curve of those, and `room` and `grids` answer questions about places.

An outcome is one event, at one accident point, with one bearing, in one period. Frequencies, deaths and weights are
arrays of shape `Accidents.shape`, with one entry for each outcome: (rows, columns, periods).

- A row is an accident point of a route. A wide route has several side by side. Any other source has one row.
- A column is an event with one bearing. An event that reaches all round has one column.
- A slot numbers a row and a column together: row * columns + column.
- A stretch is the run of rows that makes up one kilometre, since a route is judged by its worst kilometre.

`shapes` has shape (buildings,), `persons` (buildings, periods) and `points` (places, 2), as x and y in RD. scipy is
imported inside the functions that use it, because the server loads this package at its start.
"""
