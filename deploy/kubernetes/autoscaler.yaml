apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: spartan
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: spartan
  minReplicas: 2
  maxReplicas: 10
  # Queued work keeps the cores busy, so CPU follows the queue and needs no metrics adapter.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
