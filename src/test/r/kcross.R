# Prints the mean CPU seconds of spatstat's translation-corrected cross K, r to 15 m, over a random sample of BCI's
# ordered pairs. Each pair's pattern is cut out beforehand, and no simulation is timed: both favour spatstat.
suppressMessages(library(spatstat.explore))
trees <- read.csv(commandArgs(TRUE)[1])
species <- unique(trees$species)
r <- seq(0, 15, by = 0.5)
set.seed(1)
patterns <- lapply(seq_len(600), function(k) {
  pair <- sample(species, 2)
  own <- trees[trees$species %in% pair, ]
  ppp(own$x, own$y, c(0, 1000), c(0, 500), marks = factor(own$species, levels = pair), check = FALSE)
})
estimate <- function(pattern) Kcross(pattern, r = r, correction = "translate")
invisible(lapply(patterns[1:20], estimate))
time <- system.time(lapply(patterns, estimate))
cat("seconds", (time[["user.self"]] + time[["sys.self"]]) / length(patterns), "\n")
