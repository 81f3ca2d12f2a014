# Kriges cells with gstat and times it. `benchmarks/run goals` writes the inputs and calls this.
#   Rscript gstat-grid.R DIRECTORY planar|lonlat FORMULA MODEL NUGGET SILL RANGE KAPPA COUNT
suppressPackageStartupMessages({
  library(sp)
  library(gstat)
})
args <- commandArgs(trailingOnly = TRUE)
directory <- args[1]
lonlat <- args[2] == "lonlat"
numbers <- as.numeric(args[5:9])

read_points <- function(name) {
  points <- read.csv(file.path(directory, name))
  coordinates(points) <- ~ x + y
  if (lonlat) proj4string(points) <- CRS("+proj=longlat +datum=WGS84")
  points
}
sensors <- read_points("sensors.csv")
cells <- read_points("cells.csv")

# gstat measures longitude and latitude in kilometres.
range <- if (lonlat) numbers[3] / 1000 else numbers[3]
model <- vgm(numbers[2], args[4], range, numbers[1], kappa = numbers[4])
kriging <- gstat(formula = as.formula(args[3]), data = sensors, model = model, nmax = numbers[5])
seconds <- function(targets) {
  system.time(result <<- predict(kriging, targets, debug.level = 0))[["elapsed"]]
}

invisible(seconds(cells))
writeLines(sprintf("%.17g,%.17g", result$var1.pred, result$var1.var), file.path(directory, "gstat.csv"))

# A call for two cells costs only the set-up, which a whole map would spread over all its cells.
setup <- min(replicate(3, seconds(cells[1:2, ])))
cat("ready\n")

# Each line of input asks for one more run, and is answered with its seconds for a cell.
requests <- file("stdin", "r")
while (length(readLines(requests, 1)) > 0) {
  cat(sprintf("%.17g\n", (seconds(cells) - setup) / length(cells)))
}
