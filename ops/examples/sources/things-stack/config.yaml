# Uplinks of The Things Stack, bridged to Kafka as they are. The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: uplinks
      sensor: /end_device_ids/device_id
      time: received_at
      lon: /uplink_message/locations/user/longitude
      lat: /uplink_message/locations/user/latitude
      value: /uplink_message/decoded_payload/pm10
    window: {size: 5m}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
