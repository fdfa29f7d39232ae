# How long does a tumbling 3U CubeSat last from 350 km, under a quiet, a middling and an active Sun? final_time_s is the lifetime
# wherever impact is true. About ten seconds on two cores.
name: orbit-lifetime
study: orbit
replicates: 32
sampling: lhs
parameters:
  epoch: 2015-01-01T00:00:00 UTC
  semi_major_axis_km: 6728
  eccentricity: 0.0005
  inclination_deg: 51.6
  mass_kg: 4
  drag_area_m2: 0.035
  srp_area_m2: 0
  gravity_degree: 4
  duration_s: 63115200  # two years
  integrator: multistep
  tolerance_m: 0.0001
sweep:
  f107_sfu: [100, 150, 200]
disperse:
  density_scale: {normal: {mean: 1, sigma: 0.15}}
  drag_coefficient: {uniform: {min: 2.0, max: 2.6}}
show:
  - {title: Lifetime, columns: f107_sfu, metrics: [impact, final_time_s, final_latitude_deg]}
