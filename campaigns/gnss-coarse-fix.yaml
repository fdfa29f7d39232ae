# Can a geostationary receiver start from two or three satellites? These are the four points of Table 6-1 of Kim (2015):
# a coarse fix from a guess that is 1,000 km off, then two hours of filtering. A few seconds.
name: gnss-coarse-fix
study: geo-fdi
replicates: 256
parameters:
  start: coarse
  initial_position_sigma_m: 1e6
  initial_clock_sigma_m: 1e5
  pseudorange_sigma_m: 10
  detector: none
  duration_s: 7200
  fault_start_s: 7140  # the last minute is scored
cases:
  - {epoch: 2006-01-01T00:00:00}
  - {epoch: 2006-01-01T06:00:00, x_m: 31792408.0, y_m: -27697132.6, z_m: -27495.8, vx_m_s: 2019.4, vy_m_s: 2318.5, vz_m_s: -0.3}
  - {epoch: 2006-01-01T12:00:00, x_m: 27551102.0, y_m: 31911900.4, z_m: -5374.7, vx_m_s: -2327.6, vy_m_s: 2009.3, vz_m_s: 1.9}
  - {epoch: 2006-01-01T18:00:00, x_m: -32042536.6, y_m: 27404415.9, z_m: 28268.3, vx_m_s: -1998.9, vy_m_s: -2336.4, vz_m_s: 0.4}
sweep:
  max_satellites: [2, 3]
show:
  - {title: From the coarse fix, columns: max_satellites, metrics: [coarse_error_m, position_rms_m, settling_time_s]}
