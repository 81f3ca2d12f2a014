# The demo's first field, and what the Docker image runs unless it is given another file.
kafka:
  bootstrap.servers: ${KAFKA_BOOTSTRAP_SERVERS:-}   # unset: the embedded broker
dataDir: ${DATA_DIR:-krigestream-data}
embedded:
  port: ${EMBEDDED_PORT:-9092}
http:
  host: ${HTTP_HOST:-127.0.0.1}
  port: ${HTTP_PORT:-8080}
  token: ${HTTP_TOKEN:-}
fields:
  # The stations are rural, so a city's prediction is the regional background there.
  pm10:
    coordinates: lonlat
    unit: µg/m³
    limits: {min: 0, max: 2000}
    window: {size: 1d, grace: 0s, idle: 3s}
    targets:
      points: ${DEMO_FILES:-.}/cities.csv
      grid:
        bounds: [5.8, 47.2, 15.1, 55.1]
        cell: 0.025
        mask: ${DEMO_FILES:-.}/germany.geojson
        layers: [lower, upper, exceedance]
    transform: ${PM10_TRANSFORM:-auto}   # the Dockerfile says why the image sets it
    alerts: {thresholds: [50]}   # the EU's daily limit
