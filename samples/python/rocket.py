"""The rocket equation, with propellant left in the lines."""
import json
import math
import random
import sys

run = json.load(sys.stdin)
rocket = run["parameters"]
unused_kg = random.Random(run["seed"]).uniform(0, 5)
delta_v = 9.80665 * rocket["isp_s"] * math.log(rocket["wet_mass_kg"] / (rocket["dry_mass_kg"] + unused_kg))
json.dump({"delta_v_m_s": delta_v, "enough": delta_v >= 3110}, sys.stdout)
