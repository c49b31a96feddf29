apiVersion: apps/v1
kind: Deployment
metadata:
  name: transactive-silos
spec:
  replicas: 3
  selector:
    matchLabels:
      app.kubernetes.io/component: transactive-silo
  template:
    metadata:
      labels:
        app.kubernetes.io/component: transactive-silo
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/component: transactive-silo
      containers:
        - name: transactive
          image: transactive-orleans
          args: [serve, --silo-tls, /tls]
          env:
            - name: TRANSACTIVE_ADVERTISE
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
          ports:
            - { name: http, containerPort: 8080 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          readinessProbe:
            httpGet: { path: /readyz, port: 8080 }
            timeoutSeconds: 8
          # No limit on processor time: a throttled silo looks like a frozen one.
          resources:
            requests: { cpu: "1", memory: 2Gi }
            limits: { memory: 2Gi }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: transactive-silos
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/component: transactive-silo
