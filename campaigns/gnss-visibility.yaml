# How do the ground, a low orbit and GEO differ in satellites in view, signal strength and Doppler? This is chapter 2 of
# Kim (2015), and what Galileo and BeiDou add to it. A few seconds.
name: gnss-visibility
study: gnss-visibility
parameters:
  peak_density_m3: 1e12
cases:
  - {galileo: false, beidou: false}
  - {galileo: true, beidou: true}
sweep:
  user: [geo, ground, leo, heo]
show:
  - title: A day at 30 dB-Hz or more
    columns: user
    metrics: [visible_mean, four_or_more, main_lobe_mean, cn0_mean_db_hz, doppler_max_hz, ionosphere_max_m, klobuchar_mean_m]
