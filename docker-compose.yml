# One machine's worth of Isoline, with simulated beds. Every port is published on loopback only.
#
#   docker compose up --build --detach
#   docker compose exec ward cat access/first-password    # for "admin" at http://127.0.0.1:8080

x-settings: &settings
  ISOLINE_BOOTSTRAP_SERVERS: kafka:19092
  ISOLINE_SCHEMA_REGISTRY_URL: http://registry:8081
  ISOLINE_TOPIC_PARTITIONS: "4"
  ISOLINE_ACCESS_FILE: /var/lib/isoline/access/users
  ISOLINE_HEALTH_HOST: 0.0.0.0
  ISOLINE_HEALTH_PORT: "9464"

x-isoline: &isoline
  image: isoline:local
  pull_policy: never
  environment: *settings
  restart: unless-stopped
  stop_grace_period: 45s
  mem_limit: 1536m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    setup:
      condition: service_completed_successfully

x-ready: &ready
  test: [CMD, curl, --fail, --silent, "http://127.0.0.1:9464/health/ready"]
  interval: 10s
  timeout: 5s
  retries: 3
  start_period: 60s

services:
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://0.0.0.0:19092,CONTROLLER://127.0.0.1:19093,HOST://0.0.0.0:9092
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:19093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "4"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      retries: 5
      start_period: 30s

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    ports: ["127.0.0.1:8081:8081"]
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8081 && printf 'GET /subjects HTTP/1.0\r\n\r\n' >&3 && read -r status <&3 && [[ $$status == *200* ]]
      interval: 10s
      timeout: 5s
      retries: 6
      start_period: 60s

  # Builds the image, makes the topics and, the first time, a user with a random password.
  setup:
    build: .
    image: isoline:local
    environment: *settings
    entrypoint: [sh, -ec]
    command:
      - |
        isoline topics
        if [ ! -f "$$ISOLINE_ACCESS_FILE" ]; then
          umask 077
          head -c 18 /dev/urandom | base64 >access/first-password
          isoline access add-user admin --role admin <access/first-password
        fi
    volumes: ["access:/var/lib/isoline/access"]
    depends_on:
      registry:
        condition: service_healthy

  topology:
    <<: *isoline
    command: [run, topology]
    environment:
      <<: *settings
      ISOLINE_TOPOLOGY_STATE_DIR: /var/lib/isoline/state
      ISOLINE_TOPOLOGY_STANDBY_REPLICAS: "0"
    ports: ["127.0.0.1:9464:9464"]
    volumes: ["state:/var/lib/isoline/state"]
    healthcheck: *ready

  optimizer:
    <<: *isoline
    command: [run, optimizer]
    environment:
      <<: *settings
      ISOLINE_OPTIMIZER_STATE_DIR: /var/lib/isoline/state/optimizer
    volumes: ["tuning:/var/lib/isoline/state"]
    healthcheck: *ready

  ward:
    <<: *isoline
    command: [run, ward]
    environment:
      <<: *settings
      ISOLINE_WARD_HOST: 0.0.0.0
      ISOLINE_WARD_PORT: "8080"
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["access:/var/lib/isoline/access"]
    healthcheck: *ready

  gateway:
    <<: *isoline
    command: [run, gateway]
    environment:
      <<: *settings
      ISOLINE_GATEWAY_HOST: 0.0.0.0
      ISOLINE_GATEWAY_PORT: "8090"
    ports: ["127.0.0.1:8090:8090"]
    volumes: ["access:/var/lib/isoline/access:ro"]
    healthcheck: *ready

  replay:
    <<: *isoline
    command: [replay, --simulate, "8", --bed, bed]
    depends_on:
      topology:
        condition: service_healthy

volumes:
  kafka:
  state:
  tuning:
  access:
