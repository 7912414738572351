apiVersion: apps/v1
kind: Deployment
metadata:
  name: spartan
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: spartan
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/name: spartan
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      # Longer than a replica waits for its admitted work: the drain time, the time limit and 5 seconds.
      terminationGracePeriodSeconds: 320
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: spartan
      volumes:
        # A ConfigMap holds up to 1 MiB. For more, put a volume that every pod can read in its place, such as a ReadOnlyMany claim.
        - name: datasets
          configMap:
            name: spartan-datasets
            optional: true
      containers:
        - name: spartan
          # Build the Dockerfile, push it to your registry, and name it here.
          image: spartan-service:1.1.0
          ports:
            - name: http
              containerPort: 8080
          env:
            # Time for the ingress and every node to stop sending work here.
            - name: Spartan__Queue__DrainSeconds
              value: "10"
            # Narrow this to the network of your ingress.
            - name: Spartan__TrustedProxies
              value: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
            - name: Spartan__DataDirectory
              value: /data
            # Without the secret, the service needs no key.
            - name: Spartan__ApiKeys
              valueFrom:
                secretKeyRef:
                  name: spartan
                  key: api-keys
                  optional: true
          volumeMounts:
            - name: datasets
              mountPath: /data
              readOnly: true
          # The queue's workers and memory budget follow the limits.
          resources:
            requests:
              cpu: "2"
              memory: 4Gi
            limits:
              cpu: "2"
              memory: 4Gi
          startupProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 1
            failureThreshold: 60
          readinessProbe:
            httpGet:
              path: /health/ready
              port: http
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /health/live
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
