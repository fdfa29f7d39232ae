"""Writes Tables.cs, the constants of the elementary functions and of the normal distribution. Needs mpmath."""
import functools
import pathlib
import struct
import textwrap

from mpmath import atan, chebyfit, cos, erfc, exp, expm1, findroot, floor, log, mp, mpf, nint, pi, sin, sqrt

mp.dps = 60
members = []


def split(value, quantum=None):
    """A double, which is a multiple of the quantum if there is one, and the double nearest to what it leaves."""
    head = float(value if quantum is None else nint(value / quantum) * quantum)
    return [head, float(value - head)]


def constants(comment, names, values):
    lines = [f"    public const double {name} = {float(value)!r};" for name, value in zip(names, values)]
    members.append("\n".join([f"    // {comment}", *lines]))


def table(comment, name, values, kind="double"):
    text = " ".join((f"0x{value:016X}," if kind == "ulong" else f"{float(value)!r},") for value in values)
    rows = textwrap.fill(text, 140, initial_indent=" " * 8, subsequent_indent=" " * 8, break_on_hyphens=False)
    members.append(f"    /// <summary>{comment}</summary>\n    public static readonly {kind}[] {name} =\n    [\n{rows}\n    ];")


def fit(function, low, high, terms, tolerance):
    """Chebyshev's interpolant, in rising powers."""
    powers, error = chebyfit(functools.cache(function), [low, high], terms, error=True)
    assert error < tolerance, error
    return powers[::-1]


def binades(function, count):
    """For each interval from 2^n to 2^(n+1), a polynomial in t from -1 to 1."""
    return [c for n in range(count) for c in fit(lambda t: function(2**n * (3 + t) / 2), -1, 1, 24, 2e-17 * function(mpf(2)**(n + 1)))]


def log_rows():
    def at(step):
        return mpf(struct.unpack("d", struct.pack("Q", 0x3FF0000000000000 + int((step - 75.5) * 2**45)))[0])

    for row in range(128):
        centre = at(row + 0.5)
        grid = 128 if centre < 1 else 256
        inverse = nint(grid / centre) / grid
        widest = max(abs(at(row) * inverse - 1), abs(at(row + 1) * inverse - 1))
        assert widest < 2**-7, "m / c - 1 must be exact"
        assert inverse == 1 or widest < abs(log(inverse)), "log c must be the larger term"
        yield from [inverse, *split(-log(inverse), mpf(2)**-42)]


def lower_tail(x):
    return erfc(x / sqrt(2)) / 2


def quantile_ratio(v):
    if v - 1 < 1e-40:
        return sqrt(pi / 2)
    width = sqrt(-expm1(1 - v))
    p = exp(1 - v) / (2 * (1 + width))
    return findroot(lambda x: log(lower_tail(x) / p), sqrt(2 * (v - 1)), tol=1e-70) / width


half_pi = split(pi / 2)
constants("pi / 2, as a sum.", ["HalfPi", "HalfPiTail", "HalfPiRest"], [*half_pi, pi / 2 - half_pi[0] - half_pi[1]])
constants("log 2, whose head times any exponent is exact.", ["Ln2", "Ln2Tail"], split(log(2), mpf(2)**-42))
constants("1 / log 10.", ["Log10E", "Log10ETail"], split(1 / log(10)))
reach = (pi / 4 + 1e-6)**2
constants("sin x = x + x^3 (S0 + S1 x^2 + ...), to pi / 4.", [f"S{n}" for n in range(7)],
          fit(lambda z: (sin(sqrt(z)) / sqrt(z) - 1) / z, 1e-15, reach, 7, 1e-19))
constants("cos x = 1 - x^2 / 2 + x^4 (C0 + C1 x^2 + ...), to pi / 4.", [f"C{n}" for n in range(6)],
          fit(lambda z: (cos(sqrt(z)) - 1 + z / 2) / z**2, 1e-15, reach, 6, 2e-18))
table("2^(j / 128): head and tail.", "PowersOfTwo", [part for j in range(128) for part in split(2**(mpf(j) / 128))])
table("For 128 values c about one: 1 / c, which has 8 bits, and the head and tail of log c.", "Logarithms", log_rows())
table("atan(j / 64): head and tail.", "Arctangents", [part for j in range(65) for part in split(atan(mpf(j) / 64))])
table("The normal distribution's Phi(-x) exp(x^2 / 2), by binades of 1 + x.", "NormalTail",
      binades(lambda v: lower_tail(v - 1) * exp((v - 1)**2 / 2), 6))
table("Its quantile over 2 p - 1, by binades of 1 - log(4 p (1 - p)).", "NormalQuantile", binades(quantile_ratio, 10))
mp.prec = 1400
table("The bits of 2 / pi, after a word of zeros.", "TwoOverPi", [int(floor(2 / pi * 2**(64 * n))) % 2**64 for n in range(21)], "ulong")

head = "// Written by make_tables.py.\nnamespace OrbitGrid.Numerics.Functions;\n\ninternal static class Tables\n{\n"
pathlib.Path(__file__).with_name("Tables.cs").write_text(head + "\n\n".join(members) + "\n}\n")
