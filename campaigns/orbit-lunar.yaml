# How long does a 100 km polar lunar orbit last without control? final_time_s is the lifetime wherever impact is true.
# About ten seconds on two cores.
# The built-in field has no mascons, and under it the orbit only sinks to some 25 km. For an answer to rely on, add
#   --set gravity_file=grgm900c.cof --set gravity_degree=60
name: orbit-lunar
study: orbit
replicates: 32
sampling: lhs
parameters:
  central_body: moon
  elements_plane: equator
  epoch: 2020-07-26T00:00:00 UTC
  semi_major_axis_km: 1837.4
  gravity_degree: 4
  mass_kg: 550
  srp_area_m2: 0
  duration_s: 63115200  # two years
  integrator: multistep
  tolerance_m: 0.0001
disperse:
  inclination_deg: {normal: {mean: 90, sigma: 0.25}}
  raan_deg: {uniform: {min: 0, max: 360}}
  eccentricity: {uniform: {min: 0, max: 0.005}}
  argument_of_perigee_deg: {uniform: {min: 0, max: 360}}
show:
  - {title: Lifetime, metrics: [impact, final_time_s, min_altitude_m]}
