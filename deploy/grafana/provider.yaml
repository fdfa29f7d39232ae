apiVersion: 1
providers:
  - {name: orbitgrid, type: file, options: {path: /etc/grafana/dashboards}}
