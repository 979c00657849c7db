# docker compose up                       the dashboard, at http://127.0.0.1:8080/
# docker compose run --rm stress          the stress ladder
# HEADCOUNT_TOKEN=$(openssl rand -hex 16) docker compose --profile cluster up
#                                         the dashboard, with its nodes on three workers
#
# docs/containers.md has the rest.

x-headcount: &headcount
  build:
    context: .
    args:
      BUILDER: ${BUILDER:-docker.io/library/golang:1.26}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-worker: &worker
  <<: *headcount
  profiles: [cluster]
  command: [worker, --listen, ":7400", --max-runs, "64"]
  environment: [HEADCOUNT_TOKEN]
  networks: [cluster]
  # The image's check asks for the dashboard.
  healthcheck: {disable: true}

services:
  dashboard:
    <<: *headcount
    command:
      - serve
      - --listen=0.0.0.0:8080
      - --public-url=http://127.0.0.1:${HEADCOUNT_PORT:-8080}/
      # Take this out if you publish the port beyond loopback.
      - --allow-scripts
      # Without a token it leaves the workers alone, so this serves both profiles.
      - --workers=worker1:7400,worker2:7400,worker3:7400
      - --optional-workers
    environment: [HEADCOUNT_TOKEN]
    ports: ["127.0.0.1:${HEADCOUNT_PORT:-8080}:8080"]
    networks: [default, cluster]
    # The name of a worker that has stopped must not be looked up elsewhere.
    dns: [127.0.0.1]

  stress:
    <<: *headcount
    profiles: [stress]
    entrypoint: [/headcount, stress]
    network_mode: none
    healthcheck: {disable: true}

  worker1: *worker
  worker2: *worker
  worker3: *worker

networks:
  cluster:
    internal: true
