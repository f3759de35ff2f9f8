# First:
#   kubectl create configmap sigtel-territories --from-file=territories/
#   kubectl create secret generic sigtel --from-literal=SIGTEL_STORE_USER=... --from-literal=SIGTEL_STORE_PASSWORD=...
#   kubectl create secret generic sigtel-tokens --from-file=tokens    # made by "sigtel token"
# Put an ingress that ends TLS in front of the Service, and name its address in SIGTEL_PUBLIC_URL.
apiVersion: v1
kind: ConfigMap
metadata:
  name: sigtel
data:
  SIGTEL_TERRITORY: /etc/sigtel/territories
  SIGTEL_URLS: http://0.0.0.0:8236
  SIGTEL_PUBLIC_URL: https://sigtel.example
  SIGTEL_TOKENS: /etc/sigtel/access/tokens
  SIGTEL_KAFKA: kafka:9092
  SIGTEL_STORE: http://clickhouse:8123/sigtel
  OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
  OTEL_METRIC_EXPORT_INTERVAL: "15000"
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sigtel
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app: sigtel}
  template:
    metadata:
      labels: {app: sigtel}
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: sigtel
          image: sigtel:0.4.0
          envFrom:
            - configMapRef: {name: sigtel}
            - secretRef: {name: sigtel}
          volumeMounts:
            - {name: territories, mountPath: /etc/sigtel/territories, readOnly: true}
            - {name: tokens, mountPath: /etc/sigtel/access, readOnly: true}
            - {name: tmp, mountPath: /tmp}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          # It does not listen until it has reached ClickHouse.
          startupProbe:
            httpGet: {path: /healthz, port: 8236}
            periodSeconds: 5
            timeoutSeconds: 6
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /healthz, port: 8236}
            timeoutSeconds: 6
          readinessProbe:
            httpGet: {path: /readyz, port: 8236}
            timeoutSeconds: 6
      volumes:
        - name: territories
          configMap: {name: sigtel-territories}
        - name: tokens
          secret: {secretName: sigtel-tokens}
        - name: tmp
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sigtel
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sigtel}
---
apiVersion: v1
kind: Service
metadata:
  name: sigtel
spec:
  selector: {app: sigtel}
  # An instance that is not ready still has a board, which says what is wrong.
  publishNotReadyAddresses: true
  ports:
    - {name: http, port: 80, targetPort: 8236}
