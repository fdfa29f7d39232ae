# How large is each correction when Goldstone's DSS-27 tracks a 100 km polar lunar orbiter at S band for a day? This is the setting
# of Kim et al. (2017), whose own elements are misprinted. A few seconds.
name: tracking-orbiter
study: tracking
parameters:
  central_body: moon
  trajectory: elements
  elements_plane: equator
  epoch: 2020-07-26T00:00:00 UTC
  semi_major_axis_km: 1837.4
  eccentricity: 0
  inclination_deg: 90
  raan_deg: 81.91047
  argument_of_perigee_deg: 143.3117
  mean_anomaly_deg: 191.261
  gravity_degree: 4
  stations: DSS-27
  interval_s: 60
  wavelength_law: true
