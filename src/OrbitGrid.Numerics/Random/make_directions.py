"""Writes joe-kuo.bin beside this script. NOTICE.md gives its source and licence.

    apt-get install python3-scipy
    /usr/bin/python3 make_directions.py

Each of 2,048 dimensions has 16 little-endian 16-bit numbers: its primitive polynomial, and its initial direction numbers.
"""
from pathlib import Path

import numpy as np
import scipy.stats

table = np.load(Path(scipy.stats.__file__).parent / "_sobol_direction_numbers.npz")
rows = np.column_stack([table["poly"][:2048], table["vinit"][:2048, :15]])
assert rows.max() < 1 << 16
Path(__file__).with_name("joe-kuo.bin").write_bytes(rows.astype("<u2").tobytes())
