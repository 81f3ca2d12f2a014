# Writes references.properties, the numbers that fits and diagnostics are tested against.
# Run it in this directory with `Rscript references.R`. It needs nlme and gstat.
suppressMessages({library(nlme); library(gstat)})
meuse <- read.csv("../data/meuse.csv")
meuse <- meuse[order(meuse$x, meuse$y), ]
n <- nrow(meuse)
D <- as.matrix(dist(meuse[c("x", "y")]))
lines <- "# Written by references.R."
put <- function(key, ...) lines <<- c(lines, paste0(key, "=", paste(signif(c(...), 10), collapse = " ")))
minimise <- function(start, f) {
  for (pass in 1:3) start <- optim(start, f, control = list(reltol = 1e-13, maxit = 5000))$par
  start
}
exponential <- function(h, p) p[1] * (h == 0) + p[2] * exp(-h / p[3])
gaussian <- function(h, p) p[1] * (h == 0) + p[2] * exp(-(h / p[3])^2)
spherical <- function(h, p) { u <- pmin(h / p[3], 1); p[1] * (h == 0) + p[2] * (1 - 1.5 * u + 0.5 * u^3) }
projection <- function(S, X) { Q <- solve(S); Q - Q %*% X %*% solve(t(X) %*% Q %*% X, t(X) %*% Q) }
logDet <- function(S) as.numeric(determinant(S)$modulus)
ml <- function(S, X, z) -(length(z) * log(2 * pi) + logDet(S) + sum(z * projection(S, X) %*% z)) / 2
reml <- function(S, X, z) ml(S, X, z) + (ncol(X) * log(2 * pi) - logDet(t(X) %*% solve(S, X))) / 2
z <- meuse$logZinc
drift <- cbind(1, meuse$dist)

# Each fit is its nugget, partial sill, range and log-likelihood.
byNlme <- function(key, formula, structure, method) {
  fit <- gls(formula, meuse, structure(c(300, 0.3), ~ x + y, nugget = TRUE), method = method)
  p <- coef(fit$modelStruct$corStruct, unconstrained = FALSE)
  put(key, fit$sigma^2 * c(p[2], 1 - p[2]), p[1], logLik(fit))
  put(paste0(key, ".criteria"), AIC(fit), BIC(fit))
  put(paste0(key, ".trend"), coef(fit))
  put(paste0(key, ".trendErrors"), sqrt(diag(vcov(fit))))
}
byNlme("exponential.ML.drift", logZinc ~ dist, corExp, "ML")
byNlme("exponential.REML.drift", logZinc ~ dist, corExp, "REML")
byNlme("gaussian.ML.drift", logZinc ~ dist, corGaus, "ML")
byNlme("gaussian.REML.constant", logZinc ~ 1, corGaus, "REML")
byNlme("gaussian.REML.linear", logZinc ~ x + y, corGaus, "REML")

byMatrices <- function(key, start, logLikelihood, complete = identity) {
  p <- exp(minimise(log(start), function(t) -logLikelihood(exp(t))))
  put(key, complete(p)[1:3], logLikelihood(p))
  invisible(p)
}
ranges <- seq(300, 4000, 25)
best <- sapply(ranges, function(r) optimize(function(share) {
  S <- spherical(D, c(share, 1, r))
  -ml(S * sum(z * projection(S, cbind(rep(1, n))) %*% z) / n, cbind(rep(1, n)), z)
}, c(0, 0.5), tol = 1e-3)$objective)
byMatrices("spherical.ML.constant", c(0.03, 0.7, ranges[which.min(best)]),
           function(p) ml(spherical(D, p), cbind(rep(1, n)), z))
byMatrices("heldNugget", c(0.2, 250), function(p) reml(exponential(D, c(0.06, p)), drift, z), function(p) c(0.06, p))
byMatrices("heldRange", c(0.05, 0.2), function(p) reml(exponential(D, c(p, 400)), drift, z), function(p) c(p, 400))
byMatrices("knownMean", c(0.1, 0.8, 500), function(p) {
  S <- gaussian(D, p)
  -(n * log(2 * pi) + logDet(S) + sum((z - 6) * solve(S, z - 6))) / 2
})
errors <- 0.1 * (seq_len(n) - 1) %% 3
byMatrices("errors", c(0.05, 0.2, 250), function(p) reml(gaussian(D, p) + diag(errors^2), drift, z))

# Three windows with different values and sensors. Beyond the covariance, p has the older ones' scales.
windows <- list(list(z = z, at = 1:n), list(z = sqrt(meuse$zinc) / 8, at = which(0:(n - 1) %% 10 != 3)),
                list(z = meuse$zinc^0.25, at = which(0:(n - 1) %% 12 != 3)))
sigma <- function(w, p, noise = 0 * errors) {
  at <- windows[[w]]$at
  c(1, p[4:5])[w] * gaussian(D[at, at], p) + diag(noise[at]^2)
}
pooled <- function(p, ...) sum(sapply(1:3, function(w) {
  at <- windows[[w]]$at
  reml(sigma(w, p, ...), drift[at, ], windows[[w]]$z[at])
}))
p <- byMatrices("pooled", c(0.08, 0.17, 250, 2, 2), pooled)
byMatrices("pooled.oneSill", c(0.1, 0.2, 250), function(p) pooled(c(p, 1, 1)))
byMatrices("pooled.errors", p, function(p) pooled(p, errors))
information <- function(p, S, P) {
  slopes <- lapply(seq_along(p), function(i) {
    h <- replace(0 * p, i, 1e-5 * p[i])
    P %*% (S(p + h) - S(p - h)) / (2 * h[i])
  })
  sapply(slopes, function(a) sapply(slopes, function(b) sum(a * t(b)) / 2))
}
put("pooled.B", solve(Reduce(`+`, lapply(1:3, function(w)
  information(p, function(q) sigma(w, q), projection(sigma(w, p), drift[windows[[w]]$at, ])))))[1:3, 1:3])

single <- function(p) ml(gaussian(D, p), drift, z)
p <- exp(minimise(log(c(0.08, 0.17, 250)), function(t) -single(exp(t))))
put("gaussian.ML.drift.B", solve(information(p, function(q) gaussian(D, q), solve(gaussian(D, p)))))
put("gaussian.ML.drift.intervals", sapply(1:3, function(i) {
  excess <- function(value) single(p) - qchisq(0.95, 1) / 2 +
    optim(log(p[-i]), function(t) -single(append(exp(t), value, i - 1)))$value
  c(uniroot(excess, p[i] * c(0.3, 1), tol = 1e-4 * p[i])$root, uniroot(excess, p[i] * c(1, 3), tol = 1e-4 * p[i])$root)
}))

# Each bin is its distance, semivariance and pairs.
binned <- function(data = meuse, ...) variogram(logZinc ~ 1, ~ x + y, data, cutoff = 1500, width = 100, ...)
putBins <- function(key, v) put(key, t(v[c("dist", "gamma", "np")]))
putBins("variogram.MATHERON", binned())
putBins("variogram.CRESSIE_HAWKINS", binned(cressie = TRUE))
putBins("variogram.directions", binned(alpha = c(20, 80, 140)))
byBins <- function(v, loss) exp(minimise(log(c(0.06, 0.4, 900)), function(t)
  loss(v, sum(exp(t[1:2])) - spherical(v$dist, exp(t)))))
cressie <- function(v, model) sum(v$np * (v$gamma / model - 1)^2)
ols <- fit.variogram(binned(), vgm(0.6, "Sph", 900, 0.05), fit.method = 6)
put("OLS", ols$psill, ols$range[2])
put("WLS", byBins(binned(), cressie))
Q <- diag(n)
for (round in 1:10) {
  left <- z - drift %*% solve(t(drift) %*% Q %*% drift, t(drift) %*% Q %*% z)
  p <- byBins(binned(transform(meuse, logZinc = as.vector(left))), cressie)
  Q <- solve(spherical(D, p))
}
put("WLS.drift", p)

# Each validation is its RMSE, CV1, CV2 and coverage.
validate <- function(key, formula, ...) {
  cv <- krige.cv(formula, ~ x + y, meuse, vgm(0.59, "Sph", 897, 0.05), verbose = FALSE, ...)
  put(key, sqrt(mean(cv$residual^2)), mean(cv$zscore), sqrt(mean(cv$zscore^2)), mean(abs(cv$zscore) < qnorm(0.975)))
}
validate("validation.all", logZinc ~ 1)
validate("validation.all.drift", logZinc ~ dist)
validate("validation.32", logZinc ~ 1, nmax = 32)
validate("validation.12.drift", logZinc ~ dist, nmax = 12)
Q <- solve(spherical(D, c(0.05, 0.59, 897)))
put("krigedMean", sum(Q %*% z) / sum(Q), 1 / sum(Q))
writeLines(lines, "references.properties")
