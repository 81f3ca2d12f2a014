# Real temperatures, into which two faults were injected: see CREDITS.md. The page shows the name.
fields:
  brittany-injected-faults:
    coordinates: lonlat
    unit: °C
    window: {size: 1h, grace: 0s, idle: 3s}
    targets:
      points: towns.csv
      grid:
        bounds: [-5.2, 46.9, -1.9, 48.95]
        cell: 0.015
        # A loose line around the stations, not the coast.
        outline: [[-5.2, 48.4], [-5.1, 48.6], [-4.4, 48.78], [-3.1, 48.95], [-1.9, 48.72], [-1.9, 46.9],
                  [-2.35, 46.9], [-3.3, 47.2], [-3.65, 47.6], [-4.45, 47.72], [-4.85, 48.0]]
        layers: [lower, upper]
