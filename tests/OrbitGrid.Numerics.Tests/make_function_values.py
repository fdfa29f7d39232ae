"""Writes function-values.txt from mpmath. A line is a function, its arguments, its value, and the rest in units of the last place."""
import math
import pathlib
import random
import sys

import mpmath as mp

mp.mp.prec = 300
random.seed(1)
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 12


def between(low, high):
    return [random.uniform(low, high) for _ in range(COUNT)]


def decades(low, high):
    return [10**power for power in between(low, high)]


def signed(values):
    return [random.choice([-1, 1]) * value for value in values]


def quantile(p):
    tail = min(p, 1 - p)
    return mp.sign(0.5 - p) * mp.findroot(lambda x: mp.log(mp.ncdf(x) / tail), -mp.sqrt(-2 * mp.log(2 * tail)))


def student_tail(freedom, t):
    return mp.betainc(freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True) / 2


# The first is the double nearest of all to a multiple of pi / 2.
angles = [6381956970095103 * 2.0**797, *between(-7, 7), *signed(decades(-10, 10) + decades(9, 308)),
          *(float(int(k) * mp.pi / 2) for k in decades(0, 9))]
sines = between(-1, 1) + signed(decades(-12, 0) + [1 - x for x in decades(-16, -1)])
positives = between(0.5, 2) + decades(-323, 308) + [1 + x for x in signed(decades(-15, -1))]
sides = [*zip(between(-3, 3), between(-3, 3)), *((x * y, x) for x, y in zip(signed(decades(-320, 305)), signed(decades(-2, 2))))]
powers = [*zip(between(0, 10), between(-20, 20)), *((x, y / math.log(x)) for x, y in zip(positives, between(-700, 700) * 3))]
functions = {
    "Sin": (mp.sin, angles), "Cos": (mp.cos, angles), "Tan": (mp.tan, angles),
    "SinPi": (mp.sinpi, between(-2, 2) + decades(-9, 15)), "CosPi": (mp.cospi, between(-2, 2) + decades(-9, 15)),
    "Asin": (mp.asin, sines), "Acos": (mp.acos, sines), "Atan2": (mp.atan2, sides), "Hypot": (mp.hypot, sides),
    "Exp": (mp.exp, between(-1, 1) + between(-745, 709.7) + between(-745, -700)), "Pow": (mp.power, powers),
    "Log": (mp.log, positives), "Log10": (mp.log10, positives), "LogOnePlus": (mp.log1p, sines + decades(-20, 20)),
    "NormalCdf": (mp.ncdf, between(-3, 8) + between(-37, 0)),
    "NormalQuantile": (quantile, between(0, 1) + decades(-20, 0) + decades(-320, -20) + [1 - x for x in decades(-15, -1)]),
    "LogFactorial": (lambda n: mp.loggamma(n + 1), [2, 22, 23, *map(int, decades(0.4, 9))]),
    "StudentTail": (student_tail, [(n, t) for n in (1, 2, 3, 10, 31, 999) for t in (0.5, 2, 2.7, 9)]),
}
with pathlib.Path(__file__).with_name("function-values.txt").open("w") as file:
    for name, (function, cases) in functions.items():
        for case in cases:
            arguments = case if isinstance(case, tuple) else (case,)
            value = function(*map(mp.mpf, arguments))
            rest = (value - float(value)) / math.ulp(float(value))
            print(name, *map(repr, arguments), repr(float(value)), f"{float(rest):.3f}", file=file)
