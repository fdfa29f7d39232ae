# Results in a bucket. Only the silos hold its credentials.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: orbitgrid
images:
  - {name: orbitgrid, newName: registry.example.com/orbitgrid, newTag: 0.3.0}
patches:
  - path: silo.yaml
resources:
  - ../../base
  - account.yaml
