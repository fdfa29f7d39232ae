# A cluster on one machine; docs/kubernetes.md has the steps. Certificates and results are kept under ./state.
name: orbitgrid

x-confined: &confined
  user: ${RUN_AS:?Set RUN_AS to your UID:GID}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-connection: &connection
  ORBITGRID_CLUSTER: redis:6379
  ORBITGRID_TLS: /etc/orbitgrid/tls
  ORBITGRID_REDIS_CA: /etc/orbitgrid/tls/ca.crt
  ORBITGRID_REDIS_PASSWORD: ${REDIS_PASSWORD:?Set REDIS_PASSWORD}

services:
  certs:
    <<: *confined
    profiles: [tools]
    image: orbitgrid:0.3.0
    command: [certs, /certs]
    volumes: ["./state/certs:/certs"]

  redis:
    <<: *confined
    image: redis:7.2-alpine
    restart: unless-stopped
    entrypoint: [redis-server]
    command: [
      --port, "0", --tls-port, "6379", --tls-auth-clients, "no",
      --tls-cert-file, /etc/redis/tls/tls.crt, --tls-key-file, /etc/redis/tls/tls.key,
      --requirepass, "${REDIS_PASSWORD}", --dir, /data, --appendonly, "yes"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    volumes: ["./state/certs/redis:/etc/redis/tls:ro", "./state/redis:/data"]
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", --tls, --cacert, /etc/redis/tls/ca.crt, ping]
      interval: 5s

  silo:
    <<: *confined
    image: orbitgrid:0.3.0
    build: {context: .., dockerfile: deploy/Dockerfile}
    restart: unless-stopped
    command: [silo, --results, /results, --address, auto, --silo-port, "11111", --gateway-port, "30000", --http-port, "8080"]
    environment:
      <<: *connection
      ORBITGRID_THREADS: ${SILO_THREADS:-2}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
    # Large summaries pass through /tmp, so each silo has a volume of its own there, on disk.
    tmpfs: []
    volumes: ["./state/certs/silo:/etc/orbitgrid/tls:ro", "./state/results:/results", /tmp]
    stop_grace_period: 60s
    deploy: {replicas: 2}
    depends_on:
      redis: {condition: service_healthy}
      collector: {condition: service_started}

  client:
    <<: *confined
    profiles: [tools]
    image: orbitgrid:0.3.0
    command: [run, orbit-dispersion, --replicates, "100"]
    environment: *connection
    working_dir: /campaigns
    volumes: ["./state/certs/client:/etc/orbitgrid/tls:ro", "${CAMPAIGNS:-../campaigns}:/campaigns:ro"]

  collector:
    <<: *confined
    image: otel/opentelemetry-collector:0.120.0
    restart: unless-stopped
    command: [--config, /etc/collector.yaml]
    volumes: ["./collector.yaml:/etc/collector.yaml:ro"]

  prometheus:
    profiles: [dashboard]
    image: prom/prometheus:v3.2.1
    volumes: ["./prometheus.yaml:/etc/prometheus/prometheus.yml:ro"]

  grafana:
    profiles: [dashboard]
    image: grafana/grafana:11.5.2
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/orbitgrid.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/orbitgrid.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/orbitgrid.json:ro
