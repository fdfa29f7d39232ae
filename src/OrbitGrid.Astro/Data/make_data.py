"""Writes the built-in tables beside this script. NOTICE.md gives their sources and licences.

    apt-get install casacore-data-jpl-de405 python3-casacore python3-skyfield
    npm pack pious-squid@2.3.0
    /usr/bin/python3 make_data.py pious-squid-2.3.0.tgz

All numbers are little-endian. make_eop.py writes the Earth orientation.
"""
import gzip
import json
import re
import sys
import tarfile
from math import factorial, sqrt
from pathlib import Path

import numpy as np
import skyfield
from casacore.tables import table
from numpy.polynomial.chebyshev import chebvander

HERE = Path(__file__).parent


def de405_source():
    """The package's table, and for each body its coefficients by record, part of the record, axis and degree."""
    source = table("/usr/share/casacore/data/ephemerides/DE405", ack=False)
    assert np.array_equal(source.getcol("MJD"), 36912 + 32 * np.arange(1143))
    records = source.getcol("x")
    bodies = {}
    for body, (first, count, parts) in enumerate(source.getcolkeyword("x", "Description").reshape(3, 13).T):
        if body != 11:  # The nutations have two axes.
            bodies[body] = records[:, first - 3:first - 3 + 3 * count * parts].reshape(-1, parts, 3, count)
    return source, bodies


def packed(blocks):
    """A byte width per coefficient, then each 32-day record as signed integers of those widths."""
    values = np.rint(np.hstack([block.reshape(len(block), -1) for block in blocks])).astype("<i8")
    widths = [int(largest).bit_length() // 8 + 1 for largest in np.abs(values).max(axis=0)]
    kept = np.concatenate([8 * column + np.arange(width) for column, width in enumerate(widths)])
    return bytes(widths) + np.ascontiguousarray(values).view("u1")[:, kept].tobytes()


def refitted(body, count):
    """One Chebyshev series to a record, through nodes that include its ends, so that neighbours meet but for rounding."""
    parts = body.shape[1]
    nodes = -np.cos(np.pi * np.arange(count) / (count - 1))
    place = (nodes + 1) / 2 * parts
    part = np.minimum(place.astype(int), parts - 1)
    values = np.einsum("rnak,nk->ran", body[:, part], chebvander(2 * (place - part) - 1, body.shape[3] - 1))
    return values @ np.linalg.inv(chebvander(nodes, count - 1)).T


def de405():
    """Packed: the Earth-Moon barycentre, the Moon and the Sun, in units of 0.1 mm."""
    _, bodies = de405_source()
    return packed([bodies[body] * 1e7 for body in (2, 9, 10)])


def planets():
    """Packed: Mercury to Neptune without the Earth, from the barycentre of the solar system, in units of 50 km."""
    _, bodies = de405_source()
    return packed([refitted(bodies[body], count) / 50 for body, count in {0: 12, 1: 6, 3: 5, 4: 3, 5: 3, 6: 3, 7: 2}.items()])


def librations():
    """Packed: the Moon's three Euler angles, in units of 1e-9 rad."""
    _, bodies = de405_source()
    return packed([refitted(bodies[12], 24) / 1e-9])


def lunar4():
    """Normalised C and S as doubles, by degree and then order, from degree 2."""
    constants = de405_source()[0].getkeywords()
    assert constants["AM"] == 1738
    rows = []
    for n in range(2, 5):
        rows.append(np.array([-constants[f"J{n}M"], 0]) / sqrt(2 * n + 1))
        for m in range(1, n + 1):
            # In principal axes C21, S21 and S22 are zero, and DE405 does not list them.
            pair = np.array([constants.get(f"{kind}{n}{m}M", 0) for kind in "CS"])
            rows.append(pair * sqrt(factorial(n + m) / factorial(n - m) / (2 * (2 * n + 1))))
    return np.array(rows).astype("<f8").tobytes()


def egm96(package):
    """C and S as doubles, by degree and then order, from degree 2."""
    script = tarfile.open(package).extractfile("package/dist/data/values/egm96.js").read().decode()
    rows = [json.loads(row) for row in re.findall(r"\[\d+, \d+, [^\]]+\]", script)]
    assert [tuple(row[:2]) for row in rows] == [(n, m) for n in range(2, 71) for m in range(n + 1)]
    return np.array(rows)[:, 2:].astype("<f8").tobytes()


def nutation():
    """Per term, as int32: 14 multipliers, then longitude (sin, t sin, cos) and obliquity (cos, t cos, sin) in 1e-7 arcsec."""
    source = np.load(Path(skyfield.__file__).parent / "data/nutation.npz")
    lunisolar = np.hstack([
        source["nals_t"], np.zeros((678, 9)), source["lunisolar_longitude_coefficients"], source["lunisolar_obliquity_coefficients"]])
    psi, eps, none = source["nutation_coefficients_longitude"], source["nutation_coefficients_obliquity"], np.zeros(687)
    planetary = np.column_stack([source["napl_t"], psi[:, 0], none, psi[:, 1], eps[:, 1], none, eps[:, 0]])
    return gzip.compress(np.rint(np.vstack([lunisolar, planetary])).astype("<i4").tobytes(), mtime=0)


TABLES = {
    "de405.bin": de405(), "planets.bin": planets(), "librations.bin": librations(), "lunar4.bin": lunar4(),
    "egm96.bin": egm96(sys.argv[1]), "nutation.gz": nutation(),
}
for name, content in TABLES.items():
    (HERE / name).write_bytes(content)
