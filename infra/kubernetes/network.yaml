apiVersion: v1
kind: Service
metadata:
  name: transactive
spec:
  selector:
    app.kubernetes.io/component: transactive-frontend
  # A console tab's live connection belongs to one front end. An ingress needs its own affinity setting.
  sessionAffinity: ClientIP
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: transactive-silos
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/component: transactive-silo
  policyTypes: [Ingress]
  ingress:
    # Metrics and probes. All else on this port needs the token.
    - ports: [{ port: http }]
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: transactive
      ports: [{ port: silo }, { port: gateway }]
