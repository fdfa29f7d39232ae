global:
  scrape_interval: 15s
scrape_configs:
  - job_name: orbitgrid
    # Compose answers a service's name with the address of each replica.
    dns_sd_configs:
      - {names: [silo], type: A, port: 8080}
