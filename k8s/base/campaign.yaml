# What the Job runs. Replace it with your own campaign.
name: example
study: orbit
replicates: 500
sweep:
  duration_s: [86400, 259200]
disperse:
  reflectivity: {uniform: {min: 1.0, max: 1.4}}
