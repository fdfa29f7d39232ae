# How often does the stage reach the Moon, by its dry mass? About five seconds on two cores.
study: command
model:
  run: [python3, rocket.py]
  timeout_s: 10
  inputs:
    wet_mass_kg: 2600
    dry_mass_kg: {default: 860, unit: kg, min: 1}
    isp_s: 290
  outputs:
    delta_v_m_s: {unit: m/s}
    enough: boolean
replicates: 50
sweep:
  dry_mass_kg: [850, 860, 870]
disperse:
  isp_s: {normal: {mean: 290, sigma: 1.5}}
