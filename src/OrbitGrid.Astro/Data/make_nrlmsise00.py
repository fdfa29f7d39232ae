"""Writes nrlmsise00.bin beside this script: the coefficients of NRLMSISE-00. NOTICE.md gives their source and licence.

    apt-get install python3-fluids
    /usr/bin/python3 make_nrlmsise00.py

Little-endian doubles, in the order of the model's tables PT, PS, PD (11 sets of 150 in all), PTL, PMA (14 sets of 100),
PDL (2 of 25), PDM (8 of 10), PTM (10) and PAVGM (10).
"""
import struct
from pathlib import Path

from fluids.nrlmsise00 import nrlmsise_00_data as model

rows = [model.pt, model.ps, *model.pd, *model.ptl, *model.pma, *model.pdl, *model.pdm, model.ptm, model.pavgm]
assert [len(row) for row in rows] == 11 * [150] + 14 * [100] + 2 * [25] + 10 * [10]
Path(__file__).with_name("nrlmsise00.bin").write_bytes(b"".join(struct.pack(f"<{len(row)}d", *row) for row in rows))
