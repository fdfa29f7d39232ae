# Submits the campaign and follows it to its end. A second attempt picks up where the first one stopped.
apiVersion: batch/v1
kind: Job
metadata:
  name: orbitgrid-campaign
spec:
  backoffLimit: 8
  podFailurePolicy:
    rules:
      # Bad input, failed runs, and a requirement that failed or is undecided would all end the same way again.
      - action: FailJob
        onExitCodes: {operator: In, values: [2, 3, 4, 5]}
      - action: Ignore
        onPodConditions:
          - {type: DisruptionTarget, status: "True"}
  template:
    metadata:
      labels: {app.kubernetes.io/name: orbitgrid, app.kubernetes.io/component: client}
    spec:
      restartPolicy: Never
      containers:
        - name: client
          image: orbitgrid
          args: [run, /campaign/campaign.yaml, --out, example]
          envFrom:
            - configMapRef: {name: orbitgrid-connection}
          env:
            - name: ORBITGRID_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: orbitgrid-redis, key: password}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 1Gi}
          volumeMounts:
            - {name: campaign, mountPath: /campaign, readOnly: true}
            - {name: tls, mountPath: /etc/orbitgrid/tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: campaign
          configMap: {name: orbitgrid-campaign}
        - name: tls
          secret: {secretName: orbitgrid-client-tls}
        - name: scratch
          emptyDir: {}
