# What does it cost to ignore each correction when determining a geostationary orbit from two stations? A mean nees of 6 says that
# the formal errors can be trusted. About five seconds on two cores.
name: tracking-od-budget
study: tracking-od
replicates: 50
parameters:
  stations: DSS-34, Daejeon
  interval_s: 1800
  transponder_delay_s: 1e-7
sweep:
  ignore: [none, light-time, shapiro, troposphere, refraction, ionosphere, plasma, transponder]
show:
  - {title: Cost of ignoring a correction, metrics: [position_error_m, position_sigma_m, nees, residual_rms]}
