# For every pod: the "restricted" Pod Security Standard, a read-only root, and no access to the Kubernetes API.
- op: add
  path: /spec/template/spec/automountServiceAccountToken
  value: false
# A Service named orbitgrid-silo would otherwise set ORBITGRID_SILO_PORT to a URL, and the tool reads that variable.
- op: add
  path: /spec/template/spec/enableServiceLinks
  value: false
- op: add
  path: /spec/template/spec/securityContext
  value:
    runAsNonRoot: true
    runAsUser: 1654
    runAsGroup: 1654
    fsGroup: 1654
    fsGroupChangePolicy: OnRootMismatch
    seccompProfile: {type: RuntimeDefault}
- op: add
  path: /spec/template/spec/containers/0/securityContext
  value:
    allowPrivilegeEscalation: false
    readOnlyRootFilesystem: true
    capabilities: {drop: [ALL]}
