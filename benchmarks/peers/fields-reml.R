# Times fields::spatialProcess on a file of sensors, and scores its fit and another by exact REML.
# Arguments: the file (x, y, value), then the other fit's nugget share (nugget / partial sill) and range.
# Prints the seconds taken, then the log-likelihood of its fit, of the other, and of the optimum.
suppressMessages(library(fields))
arguments <- commandArgs(trailingOnly = TRUE)
sensors <- read.csv(arguments[1])
positions <- as.matrix(sensors[c("x", "y")])
seconds <- system.time(
  peer <- spatialProcess(positions, sensors$value, smoothness = 0.5, REML = TRUE, mKrig.args = list(m = 1))
)[["elapsed"]]

# The scale is profiled out, so t is the logarithms of the nugget share and the range.
distances <- rdist(positions)
m <- nrow(sensors) - 1
exact <- function(t) {
  root <- chol(exp(-distances / exp(t[2])) + diag(exp(t[1]), m + 1))
  white <- backsolve(root, cbind(1, sensors$value), transpose = TRUE)
  squares <- sum(qr.resid(qr(white[, 1]), white[, 2])^2)
  -(m * log(2 * pi * squares / m) + m + 2 * sum(log(diag(root))) + log(sum(white[, 1]^2))) / 2
}

# Newton's method on finite differences, until a step gains less than 0.001.
t <- log(pmax(as.numeric(arguments[2:3]), 1e-6))
other <- best <- exact(t)
repeat {
  h <- 0.01
  up <- c(exact(t + c(h, 0)), exact(t + c(0, h)))
  down <- c(exact(t - c(h, 0)), exact(t - c(0, h)))
  curvature <- matrix(exact(t + h) - sum(up) + best, 2, 2)
  diag(curvature) <- up + down - 2 * best
  t <- t - solve(curvature / h^2, (up - down) / (2 * h))
  gain <- exact(t) - best
  if (gain < -0.001) stop("Newton's method did not converge")
  best <- best + max(gain, 0)
  if (gain < 0.001) break
}
cat(sprintf("%.6f", c(seconds, exact(log(peer$summary[c("lambda", "aRange")])), other, best)), "\n")
