# How light must the stage be to reach the Moon in 99 % of flights? A second or two.
study: rocket
replicates: 10000
sweep:
  dry_mass_kg: [850, 860, 870]
disperse:
  isp_s: {normal: {mean: 290, sigma: 1.5}}
requirements:
  - {metric: enough, at_least: 0.99, where: {dry_mass_kg: 850}}
