# It has no default password. docs/serving.md shows how to make the two that it needs.
name: claimsledger

services:
  claimsledger:
    build: .
    env_file: scripts/serve.env
    environment:
      CLAIMSLEDGER_LEDGER: postgres://claimsledger:${POSTGRES_PASSWORD:?Set it in .env}@postgres/claimsledger
      CLAIMSLEDGER_BUS: amqp://claimsledger:${RABBITMQ_PASSWORD:?Set it in .env}@rabbitmq
    ports:
      - "127.0.0.1:5080:8080"
    depends_on:
      postgres:
        condition: service_healthy
      rabbitmq:
        condition: service_healthy
    cap_drop: [ALL]
    restart: unless-stopped
    stop_grace_period: 30s

  postgres:
    image: postgres:17-alpine
    environment:
      POSTGRES_DB: claimsledger
      POSTGRES_USER: claimsledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    shm_size: 256mb
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers on the socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=claimsledger]
      interval: 5s
      timeout: 5s
      retries: 12
    restart: unless-stopped

  rabbitmq:
    # Version 4 drops a message after 20 deliveries, unless the policy in docs/publishing.md is set.
    image: rabbitmq:3.13-alpine
    # The broker keeps its data under its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: claimsledger
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?Set it in .env}
    ports:
      - "127.0.0.1:5672:5672"
    volumes:
      - rabbitmq:/var/lib/rabbitmq
    healthcheck:
      # Not rabbitmq-diagnostics: run as root before the broker is up, it writes a cookie that the broker cannot read.
      test: [CMD, nc, -z, 127.0.0.1, "5672"]
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped

volumes:
  postgres:
  rabbitmq:
