# How does each detector trade false alarms against catching a 10 m step? These are the ROC curves, with every threshold
# calibrated on fault-free runs. About a minute on two cores.
name: geo-fdi-roc
study: geo-fdi
replicates: 2048
parameters:
  fault: step
  fault_size_m: 10
sweep:
  detector: [residual, scst, delayed, parity, bank, glr]
  false_alarm_per_run: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.9]
show:
  - {title: A 10 m step, columns: false_alarm_per_run, metrics: [detected, detection_delay_s, threshold_used_sigma]}
