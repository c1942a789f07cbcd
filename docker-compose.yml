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
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    configs:
      - source: ledger-owner
        target: /docker-entrypoint-initdb.d/ledger-owner.sql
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
    image: rabbitmq:4-alpine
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

configs:
  # The service owns its database, and is no superuser. The superuser is left with no password, and so with no way in over TCP.
  ledger-owner:
    content: |
      \getenv password POSTGRES_PASSWORD
      create role claimsledger login password :'password';
      create database claimsledger owner claimsledger;
      alter role postgres password null;

volumes:
  postgres:
  rabbitmq:
