# Answers of Sensor.Community's API, each an array. Its times are UTC, though they do not say so.
# The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: sensor-community
      where: {/sensor/sensor_type/name: SDS011, /location/indoor: 0}
      sensor: /sensor/id
      time: timestamp
      timeZone: UTC
      lon: /location/longitude
      lat: /location/latitude
      value: /sensordatavalues/value_type=P1/value
    limits: {min: 0, max: 1999}    # the device reports 1999.9 when it is saturated
    window: {size: 5m}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
