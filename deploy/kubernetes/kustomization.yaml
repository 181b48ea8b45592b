# Needs a secret named "ritzscape": see docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ritzscape
labels:
  - pairs: { app.kubernetes.io/name: ritzscape }
    includeSelectors: true
resources:
  - postgres.yaml
  - nats.yaml
  - coordinator.yaml
  - worker.yaml
  - gpu-worker.yaml
configMapGenerator:
  - name: nats
    files: [nats.conf]
# Set newName and newTag to where you pushed the images.
images:
  - { name: ritzscape, newName: ritzscape, newTag: local }
  - { name: ritzscape-cuda, newName: ritzscape-cuda, newTag: local }
