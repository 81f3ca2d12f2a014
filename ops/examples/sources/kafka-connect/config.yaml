# A table copied by Kafka Connect's JsonConverter with schemas.enable=true. The rows have no
# positions, so those come from a file and a topic. The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: db.measurements
      sensor: /payload/station_id
      value: /payload/pm10
      time: /payload/measured_at
      timeFormat: milliseconds
    sensors: {file: sensors.csv, topic: stations}
    window: {size: 5m}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
