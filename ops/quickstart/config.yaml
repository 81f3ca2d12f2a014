# The smallest useful configuration: temperatures around Berlin, with every default.
#   ./krigestream run --config ops/quickstart/config.yaml
# readings.csv holds twelve invented readings, for `send` or `batch`.
fields:
  temperature:
    coordinates: lonlat
    unit: °C
    targets:
      points: sites.csv
      grid: {bounds: [13.0, 52.3, 13.8, 52.7], cell: 0.01}
