# Called by scaling.py: Rscript scaling_monomds.R FOLDER REPEATS. Prints its version and seconds.
suppressMessages(library(vegan))
arguments <- commandArgs(trailingOnly = TRUE)
path <- function(name) file.path(arguments[1], name)
doubles <- function(name) readBin(path(name), "double", file.size(path(name)) / 8)

start <- matrix(doubles("start"), ncol = 2, byrow = TRUE)
dissimilarities <- as.dist(matrix(doubles("matrix"), nrow(start)))
seconds <- numeric(as.integer(arguments[2]))
for (i in seq_along(seconds)) {
  used <- system.time(fit <- monoMDS(dissimilarities, y = start, k = 2, weakties = TRUE))
  seconds[i] <- used[["user.self"]] + used[["sys.self"]]
}
writeBin(as.vector(t(fit$points)), path("positions"))
cat(format(packageVersion("vegan")), median(seconds), "\n")
