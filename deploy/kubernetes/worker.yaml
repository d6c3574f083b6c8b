apiVersion: apps/v1
kind: Deployment
metadata:
  name: lowdist-worker
spec:
  replicas: 2
  selector:
    matchLabels: {app: lowdist, role: worker}
  template:
    metadata:
      labels: {app: lowdist, role: worker}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: lowdist
          image: lowdist
          # Two jobs take up to 2 of the 3 GiB, and their inputs and results some of the rest.
          args: [worker, --workers, "2", --job-memory, 1G]
          env:
            - name: LOWDIST_STORE
              valueFrom:
                secretKeyRef: {name: lowdist, key: store}
          ports:
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
          resources:
            requests: {cpu: "2", memory: 3Gi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
