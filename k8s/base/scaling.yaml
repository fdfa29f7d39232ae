# A silo with work uses all the CPU that it asked for, so the cluster grows while there is a backlog and shrinks afterwards.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: orbitgrid-silo
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: orbitgrid-silo}
  minReplicas: 2
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 300
      policies:
        - {type: Percent, value: 25, periodSeconds: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: orbitgrid-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
