# docs/deploy.md lists the variables. The passwords go into URLs, so keep them to letters and digits.
name: ritzscape

x-nats-url: &nats-url nats://ritzscape:${NATS_PASSWORD:?see docs/deploy.md}@nats:4222

x-ritzscape: &ritzscape
  build:
    context: ..
    dockerfile: deploy/Dockerfile
    target: cpu
  restart: unless-stopped
  # Process 1 ignores a SIGTERM that comes before its handler is set.
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s
    timeout: 5s
    # A GPU driver is given up to an hour to compile its kernels.
    start_period: 65m

x-worker: &worker
  <<: *ritzscape
  environment:
    RITZSCAPE_NATS_URL: *nats-url
    # On the container's loopback, so a worker needs no token.
    RITZSCAPE_HTTP_PORT: "8080"
  depends_on:
    nats: { condition: service_healthy }
  # Time to finish the running jobs. Any that are cut short go to another worker.
  stop_grace_period: 10m

services:
  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: ritzscape
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/deploy.md}
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the temporary server of a first start answers on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ritzscape]
      interval: 5s
      start_period: 1m
    stop_grace_period: 1m

  nats:
    image: nats:2.11-alpine
    restart: unless-stopped
    command: [--config, /etc/nats/nats.conf]
    environment:
      QUOTED_PASSWORD: '"${NATS_PASSWORD:?see docs/deploy.md}"'
    volumes: ["./kubernetes/nats.conf:/etc/nats/nats.conf:ro", "nats:/data"]
    ports: ["${NATS_BIND:-127.0.0.1}:4222:4222"]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
      interval: 5s
      start_period: 1m

  coordinator:
    <<: *ritzscape
    command: [serve, --host, 0.0.0.0]
    environment:
      RITZSCAPE_DATABASE_URL: postgres://ritzscape:${POSTGRES_PASSWORD:?see docs/deploy.md}@postgres:5432/ritzscape
      RITZSCAPE_NATS_URL: *nats-url
      RITZSCAPE_TOKEN: ${RITZSCAPE_TOKEN:?see docs/deploy.md}
      # For commands run with "exec".
      RITZSCAPE_SERVER: 127.0.0.1:50051
    ports:
      - ${COORDINATOR_BIND:-127.0.0.1}:50051:50051
      - ${COORDINATOR_BIND:-127.0.0.1}:8080:8080
    depends_on:
      postgres: { condition: service_healthy }
      nats: { condition: service_healthy }
    # An archive is spooled through /tmp, and must not sit in memory.
    tmpfs: []
    volumes: [/tmp]
    stop_grace_period: 1m

  worker:
    <<: *worker
    # By default every replica would take every core.
    command: [worker, --threads, "${WORKER_THREADS:-2}"]

  gpu-worker:
    <<: *worker
    profiles: [gpu]
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      target: cuda
    command: [worker, --engine, cuda, --threads, "${WORKER_THREADS:-2}"]
    volumes: ["cuda-cache:/var/cache/cuda"]
    deploy:
      resources:
        reservations:
          devices:
            - { driver: nvidia, count: all, capabilities: [gpu] }

volumes:
  postgres:
  nats:
  cuda-cache:
