"""The calculations of grisk: typed values in and out, no Django and no I/O.

Frequencies are per year, distances in metres and money in euros. `calculations.methods` gives each method as JSON.
"""
