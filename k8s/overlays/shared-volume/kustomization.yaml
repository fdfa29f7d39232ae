# Results on a volume that every silo mounts.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: orbitgrid
images:
  - {name: orbitgrid, newName: registry.example.com/orbitgrid, newTag: 0.3.0}
patches:
  - path: silo.yaml
resources:
  - ../../base
  - results.yaml
  - results-owner.yaml
