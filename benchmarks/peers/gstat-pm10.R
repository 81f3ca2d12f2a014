#!/usr/bin/env Rscript
# Scores gstat on the PM10 year as `krigestream validate` scores a configuration: the same five
# folds of stations, and the same figures. Each day gets its own exponential variogram, fitted to
# the residuals from altitude, and is kriged with altitude as drift. A day whose fit fails takes the
# fold's last good variogram, so that every withheld reading is scored.
#
#   Rscript benchmarks/peers/gstat-pm10.R streams-app/src/main/resources/demo/pm10-germany-2005.csv
suppressMessages({
  library(sp)
  library(gstat)
})

readings <- read.csv(commandArgs(trailingOnly = TRUE)[1])
stations <- sort(unique(readings$sensor), method = "radix")
readings$fold <- (match(readings$sensor, stations) - 1) %% 5
coordinates(readings) <- ~ lon + lat
proj4string(readings) <- CRS("+proj=longlat +datum=WGS84")

last_good <- vector("list", 5)

predict_fold <- function(day, fold) {
  kept <- day[day$fold != fold, ]
  withheld <- day[day$fold == fold, ]
  sample <- variogram(value ~ altitude, kept)
  capture.output(model <- tryCatch(
    suppressWarnings(fit.variogram(sample, vgm(NA, "Exp", NA, NA))),
    error = function(problem) NULL
  ))
  if (!is.null(model) && model$range[2] > 0 && all(model$psill >= 0) && sum(model$psill) > 0) {
    last_good[[fold + 1]] <<- model
  }
  kriged <- krige(value ~ altitude, kept, withheld, last_good[[fold + 1]], debug.level = 0)
  data.frame(
    time = withheld$time, truth = withheld$value,
    value = kriged$var1.pred, variance = kriged$var1.var
  )
}

results <- do.call(rbind, lapply(unique(readings$time), function(date) {
  day <- readings[readings$time == date, ]
  do.call(rbind, lapply(unique(day$fold), predict_fold, day = day))
}))

score <- function(from, until) {
  all <- results[results$time >= from & results$time < until, ]
  answered <- all[is.finite(all$value) & is.finite(all$variance) & all$variance >= 0, ]
  error <- answered$truth - answered$value
  half <- qnorm(0.975) * sqrt(answered$variance)
  data.frame(
    from, until,
    scored = nrow(answered), missed = nrow(all) - nrow(answered),
    rmse = sqrt(mean(error^2)), mae = mean(abs(error)), coverage = mean(abs(error) <= half),
    intervalScore = mean(2 * half + 2 / 0.05 * pmax(abs(error) - half, 0))
  )
}

print(rbind(
  score("2005-01-31", "2005-07-01"),
  score("2005-07-01", "2006-01-01"),
  score("2005-01-31", "2006-01-01")
), digits = 4, row.names = FALSE)
