# How do the corrections depend on elevation, frequency, electron density and surface refractivity? These are the sensitivities of
# Kim, Kim and Kim (1995). A few seconds.
name: media-sweep
study: media
parameters:
  range_m: 3.75e7
  frequency_hz: 136e6
  troposphere: exponential
  ionosphere: chapman
cases:
  - {}
  - {frequency_hz: 400e6}
  - {frequency_hz: 2.09e9}
  - {peak_density_m3: 2e11}
  - {peak_density_m3: 2e12}
  - {surface_refractivity: 280e-6}
  - {surface_refractivity: 380e-6}
sweep:
  elevation_deg: [5, 10, 20, 44, 90]
show:
  - {columns: elevation_deg, metrics: [troposphere_m, ionosphere_m, total_refraction_deg]}
