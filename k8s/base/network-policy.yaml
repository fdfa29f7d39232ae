apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: orbitgrid-deny-ingress
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: orbitgrid}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: orbitgrid-redis
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: redis}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: orbitgrid}
      ports: [{port: redis}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: orbitgrid-silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
      ports: [{port: silo}, {port: gateway}]
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: client}
      ports: [{port: gateway}]
    - from:
        - namespaceSelector:
            matchLabels: {orbitgrid-monitoring: "true"}
      ports: [{port: http}]
