# The API and its workers, on a PostgreSQL server that you provide. Name your image below, then:
#   kubectl create secret generic lowdist --from-file=api-keys \
#     --from-literal=store=postgresql://USER:PASSWORD@HOST/DATABASE
#   kubectl apply -k deploy/kubernetes
#   kubectl scale deployment lowdist-worker --replicas 10
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, worker.yaml]
images:
  - {name: lowdist, newName: registry.example/lowdist, newTag: 0.1.1}
