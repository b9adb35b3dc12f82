# docs/deployment.md describes this file, and what to put in `.env` beside it.
name: studyplatform

x-service: &service
  restart: unless-stopped
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "5"}

x-environment: &environment
  STUDYPLATFORM_URL: ${STUDYPLATFORM_URL:?set it in docker/.env, such as https://study.example.org}
  STUDYPLATFORM_LOG_LEVEL: ${STUDYPLATFORM_LOG_LEVEL:-WARNING}
  STUDYPLATFORM_PRIVATE_HOSTS: ${STUDYPLATFORM_PRIVATE_HOSTS:-}
  DATABASE_URL: postgresql://study@postgres:5432/study
  # Apart from the URL, so that no character in it needs escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env to a long random text}
  REDIS_URL: redis://redis:6379/0

x-app: &app
  <<: *service
  build: {context: .., dockerfile: docker/Dockerfile}
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment: *environment
  volumes:
    # Corpora, exports, and the secret key, which is generated at the first start.
    - data:/data
    - ./studies:/studies:ro
  networks: [front, back]
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_started}

services:
  proxy:
    <<: *service
    image: caddy:2-alpine
    command: [caddy, run, --config, /etc/caddy/Caddyfile, --adapter, caddyfile]
    environment:
      STUDYPLATFORM_URL: ${STUDYPLATFORM_URL:?set it in docker/.env, such as https://study.example.org}
    ports: ["80:80", "443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    networks: [front]
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/"]
      interval: 30s
      timeout: 5s

  web:
    <<: *app
    command: [studyplatform, serve, --host, 0.0.0.0, --port, "8000", --workers, "${WEB_WORKERS:-2}"]
    environment:
      <<: *environment
      # Safe only while this service publishes no port: the proxy overwrites forwarded headers.
      FORWARDED_ALLOW_IPS: "*"
    stop_grace_period: 30s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import *; build_opener(ProxyHandler({})).open('http://127.0.0.1:8000/healthz')
      interval: 10s
      timeout: 15s
      start_period: 60s

  migrate:
    <<: *app
    command: [studyplatform, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  worker:
    <<: *app
    command:
      - celery
      - --quiet
      - --app=studyplatform.celery
      - worker
      - --concurrency=${JOB_WORKERS:-2}
      - --without-gossip
      - --without-mingle
    # A job that is cut off after this runs again.
    stop_grace_period: 60s
    healthcheck:
      test:
        - CMD-SHELL
        - celery --broker "$$REDIS_URL" inspect ping --timeout 10 --destination "celery@$$(uname -n)"
      interval: 60s
      timeout: 30s
      start_period: 60s

  beat:
    <<: *app
    command: [celery, --quiet, --app=studyplatform.celery, beat]
    healthcheck:
      test:
        - CMD-SHELL
        - find "$$STUDYPLATFORM_HOME" -maxdepth 1 -name 'beat-schedule*' -mmin -2 | grep -q .
      interval: 30s
      timeout: 5s
      start_period: 60s

  postgres:
    <<: *service
    image: postgres:17-alpine
    # A failed statement and its details would put tokens and answers in the log.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse, -c, max_connections=200]
    environment:
      POSTGRES_USER: study
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in docker/.env to a long random text}
    shm_size: 256m
    stop_grace_period: 60s
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [back]
    healthcheck:
      # Over TCP, since the server that sets up a new database listens only on a socket file.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, study]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    <<: *service
    image: redis:7.2-alpine
    # It holds only hints, so it keeps nothing on disk.
    command: [redis-server, --port, "6379", --save, "", --appendonly, "no"]
    networks: [back]
    healthcheck:
      test: [CMD, redis-cli, -h, 127.0.0.1, -p, "6379", ping]
      interval: 10s
      timeout: 5s

networks:
  front:
  back: {internal: true}

volumes:
  certificates:
  data:
  database:
