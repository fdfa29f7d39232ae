"""Writes atmosphere-values.txt beside this script: NRLMSISE-00 at seeded points, by Debian's python3-fluids.

A row is the day of the year, the second of the day, height (km), latitude and longitude (degrees), solar time (hours), the mean flux,
the flux, Ap, the density with anomalous oxygen (kg/m3), and for some a history of six values of ap.
"""
import random
from pathlib import Path

from fluids.nrlmsise00 import ap_array, nrlmsise_flags, nrlmsise_input, nrlmsise_output
from fluids.nrlmsise00.nrlmsise_00 import gtd7d

draw = random.Random(2002)
rows = []
for case in range(400):
    point = nrlmsise_input()
    point.doy = draw.randint(1, 366)
    point.sec = draw.randrange(86400)
    point.alt = round(draw.uniform(*[(0, 75), (60, 130), (120, 460), (120, 460), (450, 1500)][case % 5]), 2)
    point.g_lat = round(draw.uniform(-90, 90), 1)
    point.g_long = round(draw.uniform(-180, 180), 1)
    point.lst = round(draw.uniform(0, 24), 2)
    point.f107A = draw.randint(66, 260)
    point.f107 = round(point.f107A * draw.uniform(0.8, 1.4))
    point.ap = round(200 * draw.random() ** 3)
    flags = nrlmsise_flags()
    flags.switches = [0] + 23 * [1]
    history = [round(200 * draw.random() ** 3) for _ in range(6)] if case % 4 == 3 else []
    if history:
        flags.switches[9] = -1
        point.ap_a = ap_array()
        point.ap_a.a = [point.ap, *history]
    result = nrlmsise_output()
    gtd7d(point, flags, result)
    inputs = [point.doy, point.sec, point.alt, point.g_lat, point.g_long, point.lst, point.f107A, point.f107, point.ap]
    rows.append(" ".join(map(str, [*inputs, f"{1000 * result.d[5]:.12e}", *history])))
Path(__file__).with_name("atmosphere-values.txt").write_text("\n".join(rows) + "\n")
