apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: spartan
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: spartan
