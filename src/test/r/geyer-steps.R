# Birth-death steps a CPU second of spatstat's rmh, for a Geyer process in a square.
# Arguments: the side of the square, the trees at the start, and the number of steps.
suppressPackageStartupMessages(library(spatstat.random))
arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
set.seed(1)
model <- rmhmodel(
  cif = "geyer", par = list(beta = 500, gamma = 1.2, r = 0.02, sat = 2), w = square(arguments[1])
)
seconds <- function(steps) {
  control <- list(p = 0, nrep = steps, expand = 1, periodic = FALSE)
  system.time(
    rmh(model, start = list(n.start = arguments[2]), control = control, verbose = FALSE)
  )[["user.self"]]
}
# rmh counts every pair before its first step, which is not the cost of a step.
setup <- seconds(1)
cat(arguments[3] / (seconds(arguments[3]) - setup), "\n", sep = "")
