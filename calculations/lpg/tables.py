"""The tables of RIVM's Stappenplan groepsrisicoberekening LPG-tankstations (6 June 2008). They assume no coating."""

from typing import NamedTuple


class Limit(NamedTuple):
    density_per_ha: int
    persons: int


# Table 1, by the highest throughput of each row in m³ a year.
TABLE_1 = {500: Limit(14, 89), 1000: Limit(9, 60), 1500: Limit(17, 54)}

# Table 2a: test distances to the fill point. A building's depends on its height: below 5 m, below 10 m, or more.
TEST_DISTANCES = {"lpg_dispenser": 17.5, "petrol_dispenser": 5.0, "petrol_tanker": 25.0}
BUILDING_TEST_DISTANCES = (10.0, 15.0, 20.0)
FIRE_RESISTANT_TEST_DISTANCES = (5.0, 10.0, 15.0)

# Table 2b: the situation by what lies within its test distance. A building together with anything else gives 1.
FIRE_SITUATIONS = {
    (): 6,
    ("petrol_dispenser",): 5,
    ("lpg_dispenser",): 4,
    ("petrol_tanker",): 4,
    ("lpg_dispenser", "petrol_dispenser"): 3,
    ("petrol_dispenser", "petrol_tanker"): 3,
    ("building",): 2,
    ("lpg_dispenser", "petrol_tanker"): 2,
    ("lpg_dispenser", "petrol_dispenser", "petrol_tanker"): 2,
}

# Chances per 100 unloadings: tables 2b, 3 and 4.
FIRE_CHANCES = {1: 2e-6, 2: 1e-6, 3: 8e-7, 4: 6e-7, 5: 4e-7, 6: 2e-7}
PARKING_LETTERS = {"other": "A", "roadside": "B", "isolated": "C"}  # The safest comes last.
IMPACT_CHANCES = {"other": 2.3e-7, "roadside": 4.8e-8, "isolated": 2.5e-9}
LEAK_CHANCE = 2.9e-8

# Table 4, by throughput, for the situations 1A, 1B, 1C, 2A and so on to 6C.
SITUATIONS = tuple(f"{number}{letter}" for number in range(1, 7) for letter in "ABC")
TABLE_4_DENSITIES = {
    250: (20, 23, 23, 25, 30, 32, 27, 33, 36, 29, 37, 40, 31, 42, 48, 33, 47, 55),
    500: (14, 16, 16, 17, 21, 22, 19, 23, 25, 20, 26, 28, 21, 30, 33, 23, 33, 39),
    750: (11, 12, 13, 14, 17, 18, 15, 19, 20, 16, 21, 23, 17, 24, 27, 18, 27, 31),
    1000: (9, 11, 11, 12, 15, 16, 13, 16, 17, 14, 18, 20, 15, 20, 23, 16, 23, 27),
    1250: (18, 22, 23, 22, 28, 31, 23, 30, 33, 24, 33, 37, 26, 36, 41, 27, 40, 47),
    1500: (17, 20, 21, 20, 26, 28, 21, 27, 30, 22, 30, 33, 23, 33, 37, 24, 36, 43),
}
TABLE_4_PERSONS = {
    250: (129, 145, 150, 162, 196, 208, 172, 214, 230, 184, 238, 260, 199, 272, 306, 210, 305, 357),
    500: (89, 100, 103, 112, 136, 145, 119, 149, 160, 128, 166, 182, 138, 190, 214, 145, 213, 249),
    750: (71, 80, 83, 90, 110, 117, 96, 120, 129, 103, 134, 147, 111, 153, 173, 117, 172, 202),
    1000: (60, 68, 71, 77, 94, 100, 82, 103, 111, 88, 115, 126, 94, 132, 149, 100, 147, 173),
    1250: (60, 72, 75, 72, 93, 101, 76, 99, 109, 79, 107, 120, 83, 117, 134, 88, 131, 154),
    1500: (54, 64, 68, 65, 84, 91, 68, 90, 99, 71, 97, 108, 75, 106, 121, 80, 119, 140),
}
MAX_TABLE_THROUGHPUT = 1500


class Filling(NamedTuple):
    percent: int
    follow_up: float  # This is the chance that a fire leads to a BLEVE.
    radius: int  # Everyone within it dies.


# Table 5.
FILLINGS = (Filling(100, 0.19, 150), Filling(67, 0.46, 130), Filling(33, 0.73, 100))
FILLING_SHARE = 0.33  # Table 6 prints it so.
UNLOADINGS_PER_M3 = 0.07
ZONES = ((0, 100), (100, 130), (130, 150))


def table_1(throughput_m3: float) -> Limit:
    """A throughput takes the row at or above it."""
    return TABLE_1[min(row for row in TABLE_1 if row >= throughput_m3)]


def table_4_row(throughput_m3: float) -> int:
    return min(row for row in TABLE_4_PERSONS if row >= throughput_m3)


def table_4(throughput_m3: float, situation: str) -> Limit:
    row, column = table_4_row(throughput_m3), SITUATIONS.index(situation)
    return Limit(TABLE_4_DENSITIES[row][column], TABLE_4_PERSONS[row][column])
