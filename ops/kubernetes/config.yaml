kafka:
  bootstrap.servers: kafka:9092
  # These three come from the Secret named krigestream, if there is one.
  security.protocol: ${KAFKA_SECURITY_PROTOCOL:-}
  sasl.mechanism: ${KAFKA_SASL_MECHANISM:-}
  sasl.jaas.config: ${KAFKA_SASL_JAAS_CONFIG:-}
  # A pod that comes back under its name takes up its work without a rebalance.
  group.instance.id: ${POD_NAME:-}
dataDir: /var/lib/krigestream
http:
  host: 0.0.0.0
  token: ${HTTP_TOKEN:-}
fields:
  temperature:
    coordinates: lonlat
    unit: °C
    targets:
      grid: {bounds: [13.0, 52.3, 13.8, 52.7], cell: 0.01}
