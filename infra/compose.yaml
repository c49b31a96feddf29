# PostgreSQL, any number of silos and one front end, whose console is at http://localhost:5080.
#   export TRANSACTIVE_TOKEN=$(openssl rand -hex 16) POSTGRES_PASSWORD=$(openssl rand -hex 16)   # keep both
#   docker compose -f infra/compose.yaml up --build --detach --scale silo=3
name: transactive

x-node: &node
  build:
    context: ..
    dockerfile: infra/Dockerfile
  environment:
    TRANSACTIVE_TOKEN: ${TRANSACTIVE_TOKEN:?choose a token to sign in with}
    TRANSACTIVE_POSTGRES: Host=postgres;Database=transactive;Username=transactive;Password=${POSTGRES_PASSWORD:?choose a database password}
  depends_on:
    postgres:
      condition: service_healthy
  # A silo that was evicted exits, and must be started again.
  restart: unless-stopped
  stop_grace_period: 45s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

services:
  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: transactive
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, transactive]
      interval: 2s
      retries: 60
    restart: unless-stopped
    networks: [cluster]

  silo:
    <<: *node
    # A container's host name stands for its own address. Only these containers are on the network, so it goes without TLS.
    entrypoint: [sh, -c, 'exec /app/transactive serve --advertise "$$(hostname)" --no-silo-tls']
    deploy:
      replicas: 2
    networks: [cluster]

  frontend:
    <<: *node
    command: [serve, --frontend]
    ports: ["127.0.0.1:5080:8080"]
    networks: [cluster, default]

networks:
  cluster:
    internal: true

volumes:
  postgres:
