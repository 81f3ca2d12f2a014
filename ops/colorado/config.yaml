# Colorado's monthly maximum temperature. With elevation as drift, the map follows the terrain
# between the stations. CREDITS.md names the data's source.
#   ./krigestream run --config ops/colorado/config.yaml
#   ./krigestream send --config ops/colorado/config.yaml --input ops/colorado/tmax-1997.csv
fields:
  tmax:
    coordinates: lonlat
    unit: °C
    window: {size: 1d}              # a month's readings share one date, and empty windows are free
    trend: {covariates: [elevation]}
    fit: {every: 90d, history: 365d}
    targets:
      points: towns.csv             # with no elevation column, towns take it from the raster
      grid:
        bounds: [-109.05, 37, -102.05, 41]
        cell: 0.025
        covariates: {elevation: elevation.asc}
