# One container with SQLite:
#   docker compose -f deploy/compose/single.yaml up --build
services:
  lowdist:
    build: ../..
    image: lowdist
    # Set LOWDIST_API_KEYS_FILE, as postgres.yaml does, before you publish this beyond loopback.
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["jobs:/data"]
    mem_limit: 8g # lowdist fits its own limits to this
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  jobs: {}
