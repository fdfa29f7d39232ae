# On which days of a month is the Moon cheapest to reach, with the node and the ignition chosen freely? A few seconds.
name: tli-window
study: tli
parameters:
  free_raan: true
  ignition: free
sweep:
  epoch: {from: 2017-02-01, to: 2017-03-02, step_days: 1}
  approach: [north, south]
show:
  - {title: Launch window, columns: approach, metrics: [performance_index_m_s, flight_time_h, parking_raan_deg]}
