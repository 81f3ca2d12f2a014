# Empty until you publish to it, as the README shows.
fields:
  temperature:
    coordinates: lonlat
    unit: °C
    targets:
      points: cities.csv
      grid: {bounds: [5.8, 47.2, 15.1, 55.1], cell: 0.05, mask: germany.geojson}
