apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  selector: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: redis}
  ports:
    - {name: redis, port: 6379, targetPort: redis}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  serviceName: redis
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: redis}
  template:
    metadata:
      labels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: redis}
    spec:
      containers:
        - name: redis
          image: redis:7.2-alpine
          command: [redis-server]
          args: [
            --port, "0", --tls-port, "6379", --tls-auth-clients, "no",
            --tls-cert-file, /etc/redis/tls/tls.crt, --tls-key-file, /etc/redis/tls/tls.key,
            --requirepass, $(REDISCLI_AUTH), --dir, /data, --appendonly, "yes"]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: orbitgrid-redis, key: password}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [redis-cli, -e, -p, "6379", --tls, --cacert, /etc/redis/tls/ca.crt, ping]
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            tcpSocket: {port: redis}
            periodSeconds: 60
          resources:
            requests: {cpu: 100m, memory: 64Mi}
            limits: {memory: 256Mi}
          volumeMounts:
            - {name: tls, mountPath: /etc/redis/tls, readOnly: true}
            - {name: data, mountPath: /data}
      volumes:
        - name: tls
          secret: {secretName: orbitgrid-redis-tls}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 1Gi}
