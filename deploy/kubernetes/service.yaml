apiVersion: v1
kind: Service
metadata:
  name: spartan
spec:
  selector:
    app.kubernetes.io/name: spartan
  ports:
    - name: http
      port: 80
      targetPort: http
