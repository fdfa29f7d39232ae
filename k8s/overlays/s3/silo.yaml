apiVersion: apps/v1
kind: Deployment
metadata:
  name: orbitgrid-silo
spec:
  template:
    spec:
      serviceAccountName: orbitgrid-silo
      containers:
        - name: silo
          env:
            - {name: ORBITGRID_RESULTS, value: "s3://orbitgrid/results"}
            - {name: AWS_REGION, value: us-east-1}
            # Absent when the service account has a role.
            - name: AWS_ACCESS_KEY_ID
              valueFrom:
                secretKeyRef: {name: orbitgrid-s3, key: AWS_ACCESS_KEY_ID, optional: true}
            - name: AWS_SECRET_ACCESS_KEY
              valueFrom:
                secretKeyRef: {name: orbitgrid-s3, key: AWS_SECRET_ACCESS_KEY, optional: true}
            # Absent for Amazon S3.
            - name: AWS_ENDPOINT_URL
              valueFrom:
                secretKeyRef: {name: orbitgrid-s3, key: AWS_ENDPOINT_URL, optional: true}
