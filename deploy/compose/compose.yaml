# One machine, for trying things out: STORE_PASSWORD=... docker compose -f deploy/compose/compose.yaml up
# Then: bin/sigtel publish samples/events.csv --territory samples/territory.yaml --kafka 127.0.0.1:9092
name: sigtel

services:
  sigtel:
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    # With no sign-in the service listens on loopback only, so it shares the host's. Its console is at http://127.0.0.1:8236.
    network_mode: host
    environment:
      SIGTEL_TERRITORY: /etc/sigtel/territory.yaml
      SIGTEL_KAFKA: 127.0.0.1:9092
      SIGTEL_STORE: http://127.0.0.1:8123/sigtel
      SIGTEL_STORE_USER: sigtel
      SIGTEL_STORE_PASSWORD: ${STORE_PASSWORD:?choose a password for ClickHouse}
      OTEL_EXPORTER_OTLP_ENDPOINT: http://127.0.0.1:4317
    volumes: ["../../samples/territory.yaml:/etc/sigtel/territory.yaml:ro"]
    depends_on: [kafka, clickhouse, collector]
    stop_grace_period: 60s
    restart: unless-stopped

  kafka:
    image: apache/kafka:4.0.0
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://127.0.0.1:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_NUM_PARTITIONS: "12"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]

  clickhouse:
    image: clickhouse/clickhouse-server:26.7
    ports: ["127.0.0.1:8123:8123"]
    environment:
      CLICKHOUSE_USER: sigtel
      CLICKHOUSE_PASSWORD: ${STORE_PASSWORD:?choose a password for ClickHouse}
    volumes: ["clickhouse:/var/lib/clickhouse"]

  collector:
    image: otel/opentelemetry-collector-contrib:0.130.0
    ports: ["127.0.0.1:4317:4317", "127.0.0.1:8889:8889"]
    volumes: ["./collector.yaml:/etc/otelcol-contrib/config.yaml:ro"]

volumes:
  kafka: {}
  clickhouse: {}
