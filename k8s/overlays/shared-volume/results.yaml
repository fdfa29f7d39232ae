apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: orbitgrid-results
spec:
  # Add a storageClassName if the default class cannot be mounted on several nodes at once.
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
