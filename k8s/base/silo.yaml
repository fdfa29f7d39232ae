# Silos and clients find each other through Redis, by pod address, so the silos need no Service.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: orbitgrid-silo
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
  template:
    metadata:
      labels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080", prometheus.io/path: /metrics}
    spec:
      # Longer than the drain and the shutdown that follows it.
      terminationGracePeriodSeconds: 90
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: silo}
      containers:
        - name: silo
          image: orbitgrid
          args: [silo, --silo-port, "11111", --gateway-port, "30000", --http-port, "8080", --drain-seconds, "20"]
          envFrom:
            - configMapRef: {name: orbitgrid-connection}
            - configMapRef: {name: orbitgrid-telemetry, optional: true}
          env:
            - name: ORBITGRID_ADDRESS
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            # With no CPU limit a silo sees every core of its node, so it is told how many it has asked for.
            - name: ORBITGRID_THREADS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
            - name: ORBITGRID_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: orbitgrid-redis, key: password}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: http, containerPort: 8080}
          # Five minutes: after a mass failure, a new silo waits until its predecessors are declared dead.
          startupProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          # No CPU limit: a throttled silo misses its peers' probes and is evicted.
          # .NET uses three quarters of the memory limit, and that holds the largest built-in campaign, grace-month.
          resources:
            requests: {cpu: "2", memory: 4Gi, ephemeral-storage: 4Gi}
            limits: {memory: 4Gi}
          volumeMounts:
            - {name: tls, mountPath: /etc/orbitgrid/tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: orbitgrid-silo-tls}
        # On the node's disk, not in memory: large objects and summaries pass through it.
        - name: scratch
          emptyDir: {}
