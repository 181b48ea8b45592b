apiVersion: apps/v1
kind: Deployment
metadata:
  name: gpu-worker
spec:
  replicas: 0
  # There may be no spare GPU for a new pod until an old one has gone.
  strategy:
    rollingUpdate: { maxSurge: 0, maxUnavailable: 1 }
  selector:
    matchLabels: { app.kubernetes.io/component: gpu-worker }
  template:
    metadata:
      labels: { app.kubernetes.io/component: gpu-worker }
    spec:
      automountServiceAccountToken: false
      # A service named ritzscape-http would set RITZSCAPE_HTTP_PORT to tcp://….
      enableServiceLinks: false
      # Process 1 ignores a SIGTERM that comes before its handler is set.
      shareProcessNamespace: true
      # Time to finish the running jobs. Any that are cut short go to another worker.
      terminationGracePeriodSeconds: 600
      tolerations:
        - { key: nvidia.com/gpu, operator: Exists, effect: NoSchedule }
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: ritzscape-cuda
          args: [worker, --engine, cuda, --threads, $(CPUS), --host, 0.0.0.0, --http-port, "8080"]
          env:
            # By default a worker would count the node's cores.
            - name: CPUS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
            - name: NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: ritzscape, key: nats-password }
            - name: RITZSCAPE_NATS_URL
              value: nats://ritzscape:$(NATS_PASSWORD)@nats:4222
            # Probes need --host, which needs a token. This one opens only the workers' metrics.
            - name: RITZSCAPE_TOKEN
              valueFrom:
                secretKeyRef: { name: ritzscape, key: worker-token }
          ports:
            - { name: http, containerPort: 8080 }
          resources:
            requests: { cpu: "2", memory: 8Gi }
            limits: { memory: 8Gi, nvidia.com/gpu: 1 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            # A driver is given up to an hour to compile its kernels.
            failureThreshold: 780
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
            - { name: cuda-cache, mountPath: /var/cache/cuda }
      volumes:
        - { name: tmp, emptyDir: {} }
        # It outlasts a restart, but not the pod. With a persistent volume, new pods need not compile again.
        - { name: cuda-cache, emptyDir: {} }
