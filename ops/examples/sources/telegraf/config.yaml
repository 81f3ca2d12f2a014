# Telegraf's Kafka output with data_format = "json". The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: telegraf
      readings: metrics        # for the batch form; a single metric is read as it is
      where: {name: air}
      sensor: /tags/station
      lon: /tags/lon
      lat: /tags/lat
      value: /fields/pm10
      time: timestamp
      timeFormat: seconds
    window: {size: 5m}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
