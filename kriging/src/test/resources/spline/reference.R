# Writes the reference tables beside it: made-up readings, then targets with the splines' values.
suppressMessages(library(fields))
set.seed(11)
save <- function(name, ...) write.csv(signif(data.frame(...), 10), name, row.names = FALSE)
draw <- function(n, to) round(runif(n, 0, to), 3)

sensors <- cbind(x = sort(draw(50, 30)), y = draw(50, 10))
covariate <- draw(50, 1)
value <- round(sin(sensors[, 1] / 3) + cos(sensors[, 2] / 2) + covariate + rnorm(50, sd = 0.2), 3)
targets <- cbind(x = draw(8, 35), y = draw(8, 12))
there <- draw(8, 1)
# Tps stops its own search early, so its criterion is minimised once more, closely.
fit <- function(...) {
  first <- Tps(sensors, value, scale.type = "unscaled", ...)
  criterion <- function(log_lambda) {
    again <- Tps(sensors, value, scale.type = "unscaled", lambda = exp(log_lambda), ...)
    sum(again$residuals^2) / (50 - again$eff.df)^2
  }
  best <- optimize(criterion, log(first$lambda) + c(-1, 1), tol = 1e-7)$minimum
  Tps(sensors, value, scale.type = "unscaled", lambda = exp(best), ...)
}
plain <- fit()
drift <- fit(Z = covariate)
save("plane-sensors.csv", sensors, value, covariate)
save("plane-targets.csv", targets,
  covariate = there, plain = predict(plain, targets), drift = predict(drift, targets, Z = there),
  varianceOverNoise = as.vector(predictSE(plain, targets) / plain$tauHat.MLE)^2,
  degrees = plain$eff.df
)

along <- sort(draw(40, 10))
value <- round(sin(along) + rnorm(40, sd = 0.2), 3)
cubic <- smooth.spline(along, value, all.knots = TRUE, control.spar = list(tol = 1e-8, eps = 1e-10))
there <- c(-1, draw(6, 10), 12)
save("line-sensors.csv", along, value)
save("line-targets.csv", along = there, value = predict(cubic, there)$y, degrees = cubic$df)
