apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  selector: { app.kubernetes.io/component: coordinator }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
    - { name: http, port: 8080, targetPort: http }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: coordinator
spec:
  replicas: 1
  # A second coordinator refuses to start, so a rolling update would never finish.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/component: coordinator }
  template:
    metadata:
      labels: { app.kubernetes.io/component: coordinator }
    spec:
      automountServiceAccountToken: false
      # A service named ritzscape-http would set RITZSCAPE_HTTP_PORT to tcp://….
      enableServiceLinks: false
      # Process 1 ignores a SIGTERM that comes before its handler is set.
      shareProcessNamespace: true
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: ritzscape
          args: [serve, --host, 0.0.0.0]
          env:
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: { name: ritzscape, key: postgres-password }
            - name: RITZSCAPE_DATABASE_URL
              value: postgres://ritzscape:$(POSTGRES_PASSWORD)@postgres:5432/ritzscape
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: ritzscape, key: nats-password }
            - name: RITZSCAPE_NATS_URL
              value: nats://ritzscape:$(NATS_PASSWORD)@nats:4222
            - name: RITZSCAPE_TOKEN
              valueFrom:
                secretKeyRef: { name: ritzscape, key: token }
            # For commands run with "kubectl exec".
            - name: RITZSCAPE_SERVER
              value: 127.0.0.1:50051
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: http, containerPort: 8080 }
          resources:
            requests: { cpu: "1", memory: 2Gi }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            # It answers while it waits for Postgres and NATS, and while it migrates.
            failureThreshold: 24
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: tmp, emptyDir: {} }
