# docs/operations.md says which secrets to create first. These manifests are checked, but have not run on a cluster.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: crewplan

resources:
  - namespace.yaml
  - nats.yaml
  - programme.yaml
  - fatigue.yaml
  - generator.yaml
  - solver.yaml
  - network-policies.yaml
  - autoscaling.yaml

labels:
  - pairs:
      app.kubernetes.io/part-of: crewplan
    includeTemplates: true

# Set newName to where you pushed the image.
images:
  - name: crewplan
    newTag: 0.2.0

configMapGenerator:
  - name: nats
    files: [nats.conf]
  - name: crewplan
    literals:
      - CREWPLAN_HOST=0.0.0.0
      - CREWPLAN_TLS_CERT=/etc/crewplan/tls/tls.crt
      - CREWPLAN_TLS_KEY=/etc/crewplan/tls/tls.key
      - CREWPLAN_NATS_URL=nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
      - CREWPLAN_NATS_USER=crewplan
      - CREWPLAN_NATS_REPLICAS=3

patches:
  - path: every-service.yaml
    target: { kind: Deployment }
