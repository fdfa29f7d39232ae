# How well do the filter and the detector do in other orbits, with real signal strengths, and what do Galileo and BeiDou add?
# A few seconds.
name: gnss-orbits
study: geo-fdi
replicates: 512
parameters:
  fault: step
  fault_duration_s: 100
  detector: glr
  threshold_sigma: 6
  cn0_mask_db_hz: 25
  noise_reference_db_hz: 30
  filter_gravity_degree: 20
cases:
  - {galileo: false, beidou: false}
  - {galileo: true, beidou: true}
sweep:
  user: [leo, heo, geo]
show:
  - {title: A 20 m step, columns: user, metrics: [visible_mean, position_rms_m, detected, detection_delay_s, protection_level_m, nis_mean]}
