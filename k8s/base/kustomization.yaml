# Everything but the result store, which an overlay adds. The secrets are made by hand: see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - redis.yaml
  - silo.yaml
  - scaling.yaml
  - job.yaml
  - network-policy.yaml
configMapGenerator:
  - name: orbitgrid-connection
    literals:
      - ORBITGRID_CLUSTER=redis:6379
      - ORBITGRID_TLS=/etc/orbitgrid/tls
      - ORBITGRID_REDIS_CA=/etc/orbitgrid/tls/ca.crt
  - name: orbitgrid-campaign
    files: [campaign.yaml]
patches:
  - path: confinement.yaml
    target: {kind: Deployment|StatefulSet|Job}
