# The latest values of one parameter from OpenAQ's API, version 3. The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: openaq
      readings: results        # for a whole answer; a single result is read as it is
      sensor: sensorsId
      time: /datetime/utc
      lon: /coordinates/longitude
      lat: /coordinates/latitude
      value: value
    limits: {min: 0}
    window: {size: 1h}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
