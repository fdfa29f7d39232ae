# How large is each correction when Goldstone's DSS-27 tracks a lunar transfer at S band? This is Table 5 of Kim et al. (2017),
# on a transfer of our own, since the paper's orbit is misprinted. A few seconds.
name: tracking-lunar
study: tracking
parameters:
  trajectory: tli
  epoch: 2020-07-21T11:29:10.811
  inclination_deg: 28.5
  stations: DSS-27
  interval_s: 60
  wavelength_law: true
