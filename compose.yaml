# Two ways to run docNerd. Both read .env, where the App's key must be PRIVATE_KEY, not a path.
#
#   docker compose --profile single up -d     one process, with SQLite in a volume
#   docker compose --profile cluster up -d    a receiver and two workers, on PostgreSQL
#
# The cluster also needs POSTGRES_PASSWORD in .env. Make one with `openssl rand -hex 32`.

x-environment: &environment # These go over .env, which may hold the values for running without a container.
  HOST: 0.0.0.0
  PORT: "3000"
  DOCNERD_DATA_DIR: /data

x-docnerd: &docnerd
  build: .
  env_file: .env
  init: true
  restart: unless-stopped
  # Time to hand the running jobs back after SIGTERM.
  stop_grace_period: 30s

x-cluster-environment: &cluster-environment
  <<: *environment
  DATABASE_URL: postgres://docnerd:${POSTGRES_PASSWORD:-}@postgres/docnerd

x-cluster: &cluster
  <<: *docnerd
  profiles: [cluster]
  depends_on:
    postgres:
      condition: service_healthy

services:
  docnerd:
    <<: *docnerd
    profiles: [single]
    environment: *environment
    ports: ["3000:3000"]
    volumes: ["data:/data"]

  receiver:
    <<: *cluster
    environment:
      <<: *cluster-environment
      DOCNERD_WORKERS: "0"
    ports: ["3000:3000"]

  worker:
    <<: *cluster
    environment:
      <<: *cluster-environment
      # The receiver asks GitHub for failed deliveries, and one process is enough for that.
      DOCNERD_RECOVERY_SECONDS: "0"
    deploy:
      replicas: 2

  postgres:
    image: postgres:17
    profiles: [cluster]
    restart: unless-stopped
    environment:
      POSTGRES_USER: docnerd
      # PostgreSQL refuses to set itself up without one. Compose's `:?` would stop the other profile too.
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    healthcheck:
      # Over TCP, since the temporary server of the first start already answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=docnerd]
      interval: 5s
      retries: 12
    volumes: ["postgres:/var/lib/postgresql/data"]

volumes:
  data:
  postgres:
