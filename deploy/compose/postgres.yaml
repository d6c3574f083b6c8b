# PostgreSQL, the API, and as many workers as you like. In this folder:
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   openssl rand -hex 24 > api-keys        # user 10001 must be able to read it
#   docker compose -f postgres.yaml up --build --scale worker=4
x-store: &store
  LOWDIST_STORE: postgresql://lowdist@database/lowdist
  PGPASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}

x-lowdist: &lowdist
  build: ../..
  depends_on: [database]
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  database:
    image: postgres:15
    environment:
      POSTGRES_USER: lowdist
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put POSTGRES_PASSWORD in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    restart: unless-stopped

  api:
    <<: *lowdist
    command: [serve, --workers, "0"]
    mem_limit: 6g # lowdist fits its own limits to this
    environment:
      <<: *store
      LOWDIST_API_KEYS_FILE: /run/secrets/api-keys
    secrets: [api-keys]
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *lowdist
    command: [worker, --workers, "2"]
    mem_limit: 3g
    environment: *store

secrets:
  api-keys:
    file: ./api-keys

volumes:
  database: {}
