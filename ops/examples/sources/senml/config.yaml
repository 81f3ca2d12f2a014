# SenML packs (RFC 8428). Records in the units lon and lat give the position of the others with
# their base name and time. The messages are invented.
fields:
  pm10:
    coordinates: lonlat
    input:
      topic: senml
      format: senml
      where: {n: pm10}
      sensor: bn               # the device; by default, the base name and the name together
    window: {size: 5m}
    targets:
      grid: {bounds: [9.1, 48.7, 9.3, 48.85], cell: 0.005}
