# What silos and front ends have in common. kustomization.yaml lays it over both.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: node
spec:
  # Releases can't share a cluster, so the old pods are gone before a new one starts.
  strategy:
    type: Recreate
  template:
    metadata:
      labels:
        app.kubernetes.io/name: transactive
    spec:
      # The variables that Kubernetes makes for services could be taken for TRANSACTIVE_ settings.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: transactive
          envFrom:
            # TRANSACTIVE_TOKEN and TRANSACTIVE_POSTGRES
            - secretRef: { name: transactive }
          startupProbe:
            httpGet: { path: /healthz, port: 8080 }
            periodSeconds: 2
            failureThreshold: 150
          # Not /readyz: no restart brings a database back.
          livenessProbe:
            httpGet: { path: /healthz, port: 8080 }
            timeoutSeconds: 10
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: transactive-silo-tls, defaultMode: 0440 }
        - name: tmp
          emptyDir: {}
