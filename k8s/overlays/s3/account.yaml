# The silos' identity towards the cloud. It has no rights in Kubernetes.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: orbitgrid-silo
  # For IAM roles for service accounts, name the role. EKS Pod Identity needs nothing here.
  # annotations: {eks.amazonaws.com/role-arn: "arn:aws:iam::111122223333:role/orbitgrid"}
automountServiceAccountToken: false
