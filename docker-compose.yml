# Copy .env.example to .env and fill it in, then: docker compose up --build --detach. See docs/deployment.md.
name: grisk

x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # rotates

x-grisk: &grisk
  <<: *service
  build: .
  init: true
  networks: [default, storage]
  stop_grace_period: 1m
  env_file: # passes on every other setting, such as those of mail and the identity providers
    - path: .env
      required: false
  environment:
    GRISK_SECRET_KEY: ${GRISK_SECRET_KEY:?set GRISK_SECRET_KEY in .env, as .env.example shows}
    GRISK_URL: ${GRISK_URL:-http://localhost:${GRISK_PORT:-8000}}
    # The password stays out of the URL, so it may hold any character.
    DATABASE_URL: postgres://grisk@postgres:5432/grisk
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env, as .env.example shows}
    CELERY_BROKER_URL: redis://redis:6379/0

services:
  web:
    <<: *grisk
    ports: ["${GRISK_LISTEN:-127.0.0.1}:${GRISK_PORT:-8000}:8000"]
    volumes: ["data:/data", "./certificates:/certificates:ro"]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - >-
          from http.client import HTTPConnection;
          web = HTTPConnection('127.0.0.1:8000'); web.request('GET', '/healthz');
          raise SystemExit(web.getresponse().status != 200)
      interval: 15s
      timeout: 10s
      start_period: 5m # for the migrations

  worker:
    <<: *grisk
    command: [grisk, worker, --concurrency, "2"]
    volumes: ["./certificates:/certificates:ro"]
    depends_on:
      web: {condition: service_healthy} # which it is once it has migrated
    healthcheck:
      # The worker touches this file every few seconds, while it has a broker.
      test: [CMD-SHELL, 'find "$$GRISK_DATA_DIR/worker-alive" -mmin -1 | grep -q .']
      interval: 15s
      timeout: 5s
      start_period: 1m

  postgres:
    <<: *service
    image: postgres:17
    user: postgres
    networks: [storage]
    shm_size: 256mb
    environment:
      POSTGRES_USER: grisk
      POSTGRES_DB: grisk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env, as .env.example shows}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because on its first start the image briefly runs a server that listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, grisk]
      interval: 5s
      timeout: 5s
      start_period: 1m

  redis:
    <<: *service
    image: redis:7
    user: redis
    command: [redis-server, --appendonly, "yes"]
    networks: [storage]
    volumes: ["redis:/data"]
    healthcheck:
      test: [CMD-SHELL, "redis-cli -h 127.0.0.1 -p 6379 ping | grep -q PONG"]
      interval: 5s
      timeout: 5s
      start_period: 30s

networks:
  storage:
    internal: true

volumes:
  data:
  postgres:
  redis:
