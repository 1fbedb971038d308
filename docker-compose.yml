# Settings and secrets come from the environment or from .env: see docs/guides/operating.md.
name: skycase

x-skycase: &skycase
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]
  volumes: ["home:/var/lib/skycase"]
  env_file:
    - path: .env
      required: false
  environment:
    DATABASE_URL: postgres://skycase:${POSTGRES_PASSWORD:?}@postgres/skycase
    REDIS_URL: redis://:${REDIS_PASSWORD:?}@redis:6379/0
    SKYCASE_SECRET_KEY: ${SKYCASE_SECRET_KEY:?}
    SKYCASE_KEY_ENCRYPTION_SECRET: ${SKYCASE_KEY_ENCRYPTION_SECRET:?}
    SKYCASE_HEARTBEAT_FILE: /tmp/heartbeat
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-heartbeat: &heartbeat
  test: ["CMD-SHELL", "find \"$$SKYCASE_HEARTBEAT_FILE\" -mmin -1 | grep -q ."]
  interval: 30s
  start_period: 60s

services:
  migrate:
    <<: *skycase
    command: [manage, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *skycase
    command: [serve, web, --bind, "0.0.0.0:8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8000/ready/"]
      interval: 15s
      start_period: 60s

  worker:
    <<: *skycase
    command: [serve, worker]
    stop_grace_period: 60s
    healthcheck: *heartbeat

  scheduler:
    <<: *skycase
    command: [serve, scheduler]
    healthcheck: *heartbeat

  postgres:
    image: postgres:18
    user: postgres
    environment:
      POSTGRES_USER: skycase
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=skycase]
      interval: 5s
      start_period: 60s

  redis:  # It holds nothing that must last, so it has no volume.
    image: redis:7
    user: redis
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?}
    restart: unless-stopped
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  database:
  home:
