# Gives the volume's top folder to the silos' user, if root owns it. Kubernetes does not apply fsGroup to most ReadWriteMany volumes.
# It is a Job and no init container, so that a namespace which forbids root refuses only this pod, and not the silos.
apiVersion: batch/v1
kind: Job
metadata:
  name: orbitgrid-results-owner
spec:
  backoffLimit: 1
  # A Job cannot be changed, so a finished one would stand in the way of a new image.
  ttlSecondsAfterFinished: 600
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsUser: 0
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: chown
          image: orbitgrid
          command: [chown, --from=0, "1654:1654", /results]
          workingDir: /
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL], add: [CHOWN]}
          resources:
            requests: {cpu: 10m, memory: 16Mi}
            limits: {memory: 64Mi}
          volumeMounts:
            - {name: results, mountPath: /results}
      volumes:
        - name: results
          persistentVolumeClaim: {claimName: orbitgrid-results}
