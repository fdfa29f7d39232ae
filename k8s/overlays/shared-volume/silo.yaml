apiVersion: apps/v1
kind: Deployment
metadata:
  name: orbitgrid-silo
spec:
  template:
    spec:
      containers:
        - name: silo
          env:
            - {name: ORBITGRID_RESULTS, value: /results}
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: orbitgrid-results}
