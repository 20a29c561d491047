# Headroom and its PostgreSQL. docs/operations.md says how to start them.
services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: headroom
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    # A failed statement can quote patient data.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, headroom]
      interval: 5s
      retries: 24

  headroom:
    build: .
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy
    environment:
      HEADROOM_DATABASE_URL: jdbc:postgresql://database/headroom?user=headroom&password=${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    command: [serve, --host, 0.0.0.0, --plan, "${PLAN:?put PLAN in .env}"]
    # On loopback, for a proxy that adds TLS.
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - headroom:/var/lib/headroom
    # Requests in flight get 20 s to finish.
    stop_grace_period: 60s

volumes:
  database:
  headroom:
