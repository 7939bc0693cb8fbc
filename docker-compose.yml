# `docker compose up` serves the example. For your own export:
#   TEKTONIK_INPUT=./export TEKTONIK_BASE_URL=https://example.org/ docker compose up
# From then on, a plain `docker compose up` serves that and indexes nothing.

services:
  elasticsearch:
    image: elasticsearch:8.19.4
    environment:
      discovery.type: single-node
      xpack.security.enabled: "false" # it is on the inner network only
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    volumes:
      - indices:/usr/share/elasticsearch/data
    networks: [inner]
    healthcheck:
      test: [CMD, curl, --silent, --fail, "http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow&timeout=5s"]
      interval: 10s
      start_period: 120s
    restart: unless-stopped

  indexer:
    build: .
    entrypoint: [python, /app/container.py]
    command: [up-index, /input]
    environment:
      TEKTONIK_INPUT: ${TEKTONIK_INPUT:-} # if empty, /input is the example
      TEKTONIK_ELASTICSEARCH: http://elasticsearch:9200
      TEKTONIK_BASE_URL: ${TEKTONIK_BASE_URL:-} # if empty, the live edition's stays
    volumes:
      - type: bind # in the short form, a bare name would be that of a volume
        source: ${TEKTONIK_INPUT:-./tektonik/example}
        target: /input
        read_only: true
      - editions:/data
    networks: [inner]
    depends_on:
      elasticsearch:
        condition: service_healthy
    restart: "no"

  publisher:
    build: .
    entrypoint: [python, /app/container.py]
    command: [up-serve]
    environment:
      TEKTONIK_ELASTICSEARCH: http://elasticsearch:9200
      TEKTONIK_WORKERS: ${TEKTONIK_WORKERS:-2}
    volumes:
      - editions:/data:ro
    networks: [inner, outer]
    ports:
      - ${TEKTONIK_PORT:-8000}:8000
    healthcheck:
      test: [CMD, python, -c, "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/healthz', timeout=8)"]
      interval: 15s
      start_period: 30s
    depends_on:
      indexer:
        condition: service_completed_successfully
    restart: unless-stopped

volumes:
  editions:
  indices:

networks:
  inner:
    internal: true
  outer:
