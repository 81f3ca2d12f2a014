# Edit config.yaml and the image, then: kubectl apply -k ops/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [krigestream.yaml]
images:
  - {name: krigestream, newName: registry.example.org/krigestream, newTag: 1.0.0}
# The map's name follows its contents, so a changed file restarts the pods one by one.
configMapGenerator:
  - name: krigestream
    files: [config.yaml]
