apiVersion: apps/v1
kind: Deployment
metadata:
  name: lowdist-api
spec:
  replicas: 2
  selector:
    matchLabels: {app: lowdist, role: api}
  template:
    metadata:
      labels: {app: lowdist, role: api}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: lowdist
          image: lowdist
          # With 4 x (max-body + read-memory) and the connections, these add up to 4.7 of the 6 GiB.
          args: [serve, --workers, "0", --api-keys-file, /keys/api-keys, --max-body, 256M,
                 --read-memory, 640M, --upload-memory, 512M, --reply-memory, 256M]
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
          lifecycle:
            preStop: # until the Service has stopped sending requests here
              exec: {command: [sleep, "3"]}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 6Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: keys, mountPath: /keys, readOnly: true}
      volumes:
        - name: keys
          secret:
            secretName: lowdist
            items: [{key: api-keys, path: api-keys}]
---
apiVersion: v1
kind: Service
metadata:
  name: lowdist
spec:
  selector: {app: lowdist, role: api}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: lowdist-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: lowdist, role: api}
