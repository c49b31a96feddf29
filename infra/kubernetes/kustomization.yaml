# Needs a PostgreSQL database, an image built from infra/Dockerfile, and the two secrets that docs/deployment.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - silos.yaml
  - frontends.yaml
  - network.yaml
patches:
  - path: node.yaml
    target:
      kind: Deployment
images:
  - name: transactive-orleans
    newName: transactive-orleans # where you pushed it
    newTag: 0.2.0
