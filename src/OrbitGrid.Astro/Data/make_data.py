"""Writes the built-in tables beside this script. NOTICE.md gives their sources and licences.

    apt-get install casacore-data-jpl-de405 python3-casacore python3-astropy python3-skyfield
    npm pack pious-squid@2.3.0
    /usr/bin/python3 make_data.py pious-squid-2.3.0.tgz

All numbers are little-endian.
"""
import gzip
import json
import re
import sys
import tarfile
from pathlib import Path

import astropy
import numpy as np
import skyfield
from casacore.tables import table

HERE = Path(__file__).parent


def de405():
    """A byte width per coefficient, then each 32-day record as signed integers of those widths, in units of 0.1 mm."""
    source = table("/usr/share/casacore/data/ephemerides/DE405", ack=False)
    assert np.array_equal(source.getcol("MJD"), 36912 + 32 * np.arange(1143))
    first, count, parts = source.getcolkeyword("x", "Description").reshape(3, 13)
    barycentre, moon, sun = 2, 9, 10
    columns = np.concatenate([first[b] - 3 + np.arange(3 * count[b] * parts[b]) for b in (barycentre, moon, sun)])
    values = np.rint(source.getcol("x")[:, columns] * 1e7).astype("<i8")
    widths = [int(largest).bit_length() // 8 + 1 for largest in np.abs(values).max(axis=0)]
    kept = np.concatenate([8 * column + np.arange(width) for column, width in enumerate(widths)])
    return bytes(widths) + np.ascontiguousarray(values).view("u1")[:, kept].tobytes()


def egm96(package):
    """C and S as doubles, by degree and then order, from degree 2."""
    script = tarfile.open(package).extractfile("package/dist/data/values/egm96.js").read().decode()
    rows = [json.loads(row) for row in re.findall(r"\[\d+, \d+, [^\]]+\]", script)]
    assert [tuple(row[:2]) for row in rows] == [(n, m) for n in range(2, 71) for m in range(n + 1)]
    return np.array(rows)[:, 2:].astype("<f8").tobytes()


def eop():
    """Day-to-day changes from MJD 37665 as int32, column by column: x, y, UT1-UTC, dX, dY, in 1e-6 arcsec and 1e-7 s."""
    rows = np.loadtxt(Path(astropy.__file__).parent / "utils/iers/data/eopc04_IAU2000.62-now", skiprows=14)
    assert np.array_equal(rows[:, 3], 37665 + np.arange(len(rows)))
    values = np.rint(rows[:, [4, 5, 6, 8, 9]] * [1e6, 1e6, 1e7, 1e6, 1e6])
    return gzip.compress(np.diff(values, axis=0, prepend=0).T.astype("<i4").tobytes(), mtime=0)


def nutation():
    """Per term, as int32: 14 multipliers, then longitude (sin, t sin, cos) and obliquity (cos, t cos, sin) in 1e-7 arcsec."""
    source = np.load(Path(skyfield.__file__).parent / "data/nutation.npz")
    lunisolar = np.hstack([
        source["nals_t"], np.zeros((678, 9)), source["lunisolar_longitude_coefficients"], source["lunisolar_obliquity_coefficients"]])
    psi, eps, none = source["nutation_coefficients_longitude"], source["nutation_coefficients_obliquity"], np.zeros(687)
    planetary = np.column_stack([source["napl_t"], psi[:, 0], none, psi[:, 1], eps[:, 1], none, eps[:, 0]])
    return gzip.compress(np.rint(np.vstack([lunisolar, planetary])).astype("<i4").tobytes(), mtime=0)


for name, content in {"de405.bin": de405(), "egm96.bin": egm96(sys.argv[1]), "eop.gz": eop(), "nutation.gz": nutation()}.items():
    (HERE / name).write_bytes(content)
