# Kafka, the service, a replay of the demo's readings, Prometheus and Grafana:
#   docker compose -f docker/compose.yaml up --build
# Nothing here asks for a password, so every port is published on 127.0.0.1 only.
x-krigestream: &krigestream
  build: {context: .., dockerfile: docker/Dockerfile}
  environment: {KAFKA_BOOTSTRAP_SERVERS: "kafka:19092"}
  cap_drop: [ALL]

services:
  kafka:
    image: apache/kafka:4.4.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,INSIDE://:19092,CONTROLLER://:19093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INSIDE://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # Exactly-once processing needs these topics, and one broker can hold only one copy.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "localhost:19092", --list]
      interval: 15s
      timeout: 15s
      retries: 8

  krigestream:
    <<: *krigestream
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["krigestream:/var/lib/krigestream"]
    mem_limit: 2g
    restart: on-failure
    stop_grace_period: 30s
    depends_on:
      kafka: {condition: service_healthy}

  feed:
    <<: *krigestream
    command:
      - send
      - --config=/opt/krigestream/demo/config.yaml
      - --input=/opt/krigestream/demo/pm10-germany-2005.csv
      - --speed=43200
    healthcheck: {disable: true}
    depends_on:
      krigestream: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../ops/prometheus/rules.yaml:/etc/prometheus/rules.yaml:ro

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/dashboard.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana/dashboards.yaml:/etc/grafana/provisioning/dashboards/krigestream.yaml:ro
      - ../ops/grafana:/etc/grafana/dashboards:ro
    depends_on: [prometheus]

volumes:
  kafka: {}
  krigestream: {}
