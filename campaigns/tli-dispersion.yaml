# How much delta-v must be kept for the first correction after a lunar injection, and how does that grow by waiting?
# The 99th percentile of correction_m_s answers it. A few seconds.
name: tli-dispersion
study: tli-dispersion
replicates: 10000
parameters:
  ignition: free
percentiles: [99]
sweep:
  correction_time_h: [6, 24, 48]
