apiVersion: apps/v1
kind: Deployment
metadata:
  name: transactive-frontends
spec:
  replicas: 2
  selector:
    matchLabels:
      app.kubernetes.io/component: transactive-frontend
  template:
    metadata:
      labels:
        app.kubernetes.io/component: transactive-frontend
    spec:
      containers:
        - name: transactive
          image: transactive-orleans
          args: [serve, --frontend, --silo-tls, /tls]
          ports:
            - { name: http, containerPort: 8080 }
          # Not /readyz: while the database is away, the console must stay in reach to say so.
          readinessProbe:
            httpGet: { path: /healthz, port: 8080 }
            timeoutSeconds: 8
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { memory: 1Gi }
