# What does finite thrust cost a lunar injection? These are Tables 1 and 2 of Song et al. (2010): an impulse, then from twice to a
# quarter of the nominal thrust, at two ignition times. A few seconds.
name: tli-tables
study: tli
cases:
  - &table1 {epoch: 2017-02-15T00:43:35 TDB, argument_of_latitude_deg: 17.8, burn: impulsive}
  - {<<: *table1, burn: finite, thrust_n: 192276}
  - {<<: *table1, burn: finite, thrust_n: 96138}
  - {<<: *table1, burn: finite, thrust_n: 48069}
  - {<<: *table1, burn: finite, thrust_n: 32046}
  - {<<: *table1, burn: finite, thrust_n: 24034.5}
  - &table2 {epoch: 2017-02-15T11:05:41 TDB, argument_of_latitude_deg: 25.1, burn: impulsive}
  - {<<: *table2, burn: finite, thrust_n: 192276}
  - {<<: *table2, burn: finite, thrust_n: 96138}
  - {<<: *table2, burn: finite, thrust_n: 48069}
  - {<<: *table2, burn: finite, thrust_n: 32046}
  - {<<: *table2, burn: finite, thrust_n: 24034.5}
show:
  - {title: Table 1, where: {argument_of_latitude_deg: 17.8}, metrics: &rows [delta_v_m_s, burn_s, flight_time_h, final_mass_kg, perilune_speed_m_s]}
  - {title: Table 2, where: {argument_of_latitude_deg: 25.1}, metrics: *rows}
