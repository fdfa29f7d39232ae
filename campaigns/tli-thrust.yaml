# How does the gravity loss grow as thrust falls, and how much of it does moving the ignition win back? A few seconds.
name: tli-thrust
study: tli
sweep:
  thrust_n: {from: 10000, to: 200000, step: 2500}
  ignition: [fixed, centred, free]
show:
  - {title: Loss against an impulse, columns: ignition, metrics: [loss_m_s]}
