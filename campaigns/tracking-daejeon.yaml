# How large are the corrections at 136 MHz from Daejeon, for Koreasat and for a polar weather satellite? This is Table 3 of
# Kim, Kim and Kim (1995). The paper gives no atmosphere and no polar orbit, so those are ours. A few seconds.
name: tracking-daejeon
study: tracking
parameters:
  trajectory: elements
  epoch: 1989-06-04T03:35:40
  eccentricity: 0.0001371
  raan_deg: 81.91047
  argument_of_perigee_deg: 143.3117
  mean_anomaly_deg: 191.261
  stations: Daejeon
  frequency_hz: 136e6
  troposphere: exponential
  ionosphere: chapman
cases:
  - {semi_major_axis_km: 42164.55, inclination_deg: 0.1, interval_s: 600}
  - {semi_major_axis_km: 7228, inclination_deg: 98.8, interval_s: 10, elevation_mask_deg: 29}
show:
  - columns: semi_major_axis_km
    metrics: [elevation_max_deg, light_time_min_m, light_time_max_m, total_min_m, total_max_m, total_refraction_max_deg, doppler_min_hz, doppler_max_hz]
