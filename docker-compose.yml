# Set POSTGRES_PASSWORD, and any OGIVE_* settings, in a file named .env. See docs/operations.md.
x-ogive: &ogive
  build: .
  init: true
  env_file:
    - path: .env
      required: false
  environment:  # these win over .env: the rest of this file counts on them
    OGIVE_DATABASE_URL: postgresql://ogive@database/ogive
    OGIVE_HOST: 0.0.0.0
    OGIVE_PORT: "8000"
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}

x-service: &service
  <<: *ogive
  restart: unless-stopped
  stop_grace_period: 30s  # longer than OGIVE_DRAIN_SECONDS
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: ogive
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for PostgreSQL}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ogive]
      interval: 5s
      retries: 12

  migrate:
    <<: *ogive
    command: [ogive, migrate]
    healthcheck:
      disable: true
    depends_on:
      database:
        condition: service_healthy

  api:  # its health check is the image's
    <<: *service
    command: [ogive, serve, --workers, "0"]
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *service
    command: [ogive, worker]
    deploy:
      replicas: 2
    healthcheck:
      test: [CMD, ogive, migrate, --check]
      interval: 60s

volumes:
  database:
