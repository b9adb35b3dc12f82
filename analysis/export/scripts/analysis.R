# Recomputes the primary tests and the preference tests from the CSV files beside this script.
#
#   Rscript analysis.R [OUT.csv]
#
# It needs only base R. In a session, make this folder the working directory and source the script;
# the table is then in `results`. It reads plan.csv, participants.csv, trials.csv and responses.csv.
# Questionnaires are scored anew from the answers, as scoring.csv says, and checked with scores.csv.
# tests.csv is read only at the very end, for comparison.

script <- sub("^--file=", "", grep("^--file=.*analysis[.]R$", commandArgs(), value = TRUE))
folder <- if (length(script)) dirname(gsub("~+~", " ", script, fixed = TRUE)) else "."

KEYS <- c("versions", "task", "measure", "factor", "test", "level_a", "level_b")
ITEM <- c("form", "question")
FIGURES <- c("n", "statistic", "df", "df2", "p", "p_gg", "p_holm", "estimate", "ci_low", "ci_high",
             "effect")

# Every column is read as text, so that levels such as 007 and NA stay what they are.
read <- function(name) {
  read.csv(file.path(folder, paste0(name, ".csv")), colClasses = "character",
           na.strings = character(), check.names = FALSE, encoding = "UTF-8")
}

# One row of results. A test that cannot be computed has only its n.
result <- function(test, n, ...) {
  row <- data.frame(test = test, level_a = "", level_b = "")
  row[FIGURES] <- NA_real_
  given <- list(n = n, ...)
  row[names(given)] <- lapply(given, as.numeric)
  row
}

# Whether x varies by more than the rounding error of the values that it came from.
varies <- function(x, values) diff(range(x)) > 1e-13 * max(abs(values))


# ---- Questionnaires ----

# One score, from the answers after a trial and those given once. An item left out makes it NA.
score_of <- function(parts, answers) {
  given <- sub("^'", "", answers$answer[match(key_of(parts, ITEM), key_of(answers, ITEM))])
  rating <- parts$role == "rating"
  items <- parts[rating, ]
  low <- as.numeric(items$min)
  high <- as.numeric(items$max)
  x <- as.numeric(given[rating])
  x <- ifelse(items$reversed == "true", low + high - x, x)
  switch(parts$method[1], sum = sum(x), mean = mean(x), sus = 2.5 * sum(x - 1),
    raw_tlx = mean(100 * (x - low) / (high - low)),
    csi = if (given[!rating] %in% c(NA, "")) NA_real_ else {
      chosen <- strsplit(given[!rating], ";", fixed = TRUE)[[1]]
      x[is.na(x) & tolower(items$factor) == "collaboration"] <- 0
      sum(x * sapply(sub("^'", "", items$factor), function(factor) sum(chosen == factor))) / 3
    })
}

# The rows of scores.csv that are in the analysis, with every score computed again.
rescore <- function(reported, scoring) {
  scores <- reported <- reported[reported$in_analysis == "true", ]
  names <- unique(scoring$score)
  scores[names] <- reported[names] <- lapply(reported[names], as.numeric)
  by_person <- split(responses, responses$participant)
  for (row in seq_len(nrow(scores))) {
    own <- by_person[[scores$participant[row]]]
    own <- own[own$trial %in% c("", scores$trial[row]), ]
    parts <- scoring[scoring$version == scores$version[row] & scoring$task == scores$task[row], ]
    for (one in split(parts, parts$score)) scores[row, one$score[1]] <- score_of(one, own)
  }
  if (!isTRUE(all.equal(scores[names], reported[names], tolerance = 1e-9))) {
    stop("The answers do not give the scores in scores.csv.", call. = FALSE)
  }
  cat("All", nrow(scores), "rows of scores agree with the answers.\n")
  scores
}


# ---- Measures. Differences are A minus B, and tests are two-sided. ----

# A row for each person and a column for each level, holding the mean of their trials. A trial that
# timed out counts. An empty cell, such as the hull perimeter of an unfinished map, is left out.
person_means <- function(trials, planned) {
  trials <- trials[trials$task == planned$task[1], ]
  value <- as.numeric(trials[[planned$measure[1]]])
  level <- factor(trials[[planned$factor[1]]], planned$level)
  known <- !is.na(value)
  means <- tapply(value[known], list(trials$participant[known], level[known]), mean)
  matrix(as.numeric(means), ncol = nlevels(level), dimnames = list(rownames(means), levels(level)))
}

from_t_test <- function(test, n, found, difference, sd) {
  result(test, n, statistic = found$statistic, df = found$parameter, p = found$p.value,
         estimate = difference, ci_low = found$conf.int[1], ci_high = found$conf.int[2],
         effect = difference / sd)
}

paired_t <- function(a, b) {
  both <- !is.na(a) & !is.na(b)
  a <- a[both]
  b <- b[both]
  if (length(a) < 2 || !varies(a - b, c(a, b))) return(result("paired_t", length(a)))
  from_t_test("paired_t", length(a), t.test(a, b, paired = TRUE), mean(a - b), sd(a - b))
}

two_sample_t <- function(a, b, pooled) {
  groups <- list(a[!is.na(a)], b[!is.na(b)])
  test <- if (pooled) "student_t" else "welch_t"
  n <- lengths(groups)
  if (min(n) < 2 || !any(sapply(groups, varies, unlist(groups)))) return(result(test, sum(n)))
  sd <- sqrt(weighted.mean(sapply(groups, var), if (pooled) n - 1 else c(1, 1)))
  found <- t.test(groups[[1]], groups[[2]], var.equal = pooled)
  from_t_test(test, sum(n), found, mean(groups[[1]]) - mean(groups[[2]]), sd)
}

# With Greenhouse and Geisser's correction. The effect is partial eta squared.
rm_anova <- function(means) {
  y <- means[rowSums(is.na(means)) == 0, , drop = FALSE]
  n <- nrow(y)
  if (n < 2 || !any(apply(y - y[, 1], 2, varies, y))) return(result("rm_anova", n))
  df <- ncol(y) - 1
  df2 <- df * (n - 1)
  contrasts <- y %*% contr.poly(ncol(y))
  s <- cov(contrasts)
  f <- n * sum(colMeans(contrasts)^2) / sum(diag(s))
  epsilon <- sum(diag(s))^2 / (df * sum(s^2))
  result("rm_anova", n, statistic = f, df = df, df2 = df2, p = pf(f, df, df2, lower.tail = FALSE),
         p_gg = pf(f, df * epsilon, df2 * epsilon, lower.tail = FALSE),
         effect = f * df / (f * df + df2))
}

welch_anova <- function(means) {
  groups <- lapply(seq_len(ncol(means)), function(level) means[!is.na(means[, level]), level])
  n <- lengths(groups)
  if (min(n) < 2 || !all(sapply(groups, varies, unlist(groups)))) {
    return(result("welch_anova", sum(n)))
  }
  found <- oneway.test(unlist(groups) ~ factor(rep(seq_along(n), n)))
  f <- found$statistic
  df <- found$parameter
  result("welch_anova", sum(n), statistic = f, df = df[1], df2 = df[2], p = found$p.value,
         effect = f * df[1] / (f * df[1] + df[2]))
}

for_each_pair <- function(levels, test) {
  if (length(levels) < 2) return(NULL)
  do.call(rbind, combn(seq_along(levels), 2, simplify = FALSE, function(pair) {
    transform(test(pair[1], pair[2]), level_a = levels[pair[1]], level_b = levels[pair[2]])
  }))
}

# The design chooses the tests; the data never do.
test_measure <- function(trials, planned) {
  means <- person_means(trials, planned)
  between <- planned$design[1] == "between"
  pairs <- for_each_pair(planned$level, function(a, b) {
    if (!between) return(paired_t(means[, a], means[, b]))
    rbind(two_sample_t(means[, a], means[, b], pooled = FALSE),
          two_sample_t(means[, a], means[, b], pooled = TRUE))
  })
  if (ncol(means) < 3) return(pairs)
  rbind(if (between) welch_anova(means) else rm_anova(means), pairs)
}


# ---- Preferences ----

# The multinomial chance of a sum of squared counts, and so of a chi-square, at least this large.
exact_p <- function(counts) {
  n <- sum(counts)
  # weight[i + 1, j + 1] adds up 1 / prod(count!) over the counts with sum i and sum of squares j.
  weight <- matrix(0, n + 1, n^2 + 1)
  weight[1, 1] <- 1
  for (answer in seq_along(counts)) {
    before <- weight
    for (count in 1:n) {
      i <- 1:(n + 1 - count)
      j <- 1:(n^2 + 1 - count^2)
      weight[i + count, j + count^2] <- weight[i + count, j + count^2] +
        before[i, j] / factorial(count)
    }
  }
  sum(weight[n + 1, 0:n^2 >= sum(counts^2)]) / sum(weight[n + 1, ])
}

# Against equal shares, and exact where the expected count is below 5. The effect is Cohen's w.
chi_square <- function(counts) {
  n <- sum(counts)
  if (n < 2) return(result("chi_square", n))
  found <- suppressWarnings(chisq.test(counts))
  exact <- mean(counts) < 5 && length(counts) <= 10
  result("chi_square", n, statistic = found$statistic, df = found$parameter,
         p = if (exact) exact_p(counts) else found$p.value, effect = sqrt(found$statistic / n))
}

# Among those who chose A or B. The effect is Cohen's g.
sign_test <- function(a, b) {
  if (a + b < 2) return(result("sign", a + b))
  found <- binom.test(a, a + b)
  result("sign", a + b, statistic = a, p = found$p.value, estimate = a / (a + b),
         ci_low = found$conf.int[1], ci_high = found$conf.int[2], effect = a / (a + b) - 0.5)
}

test_preference <- function(responses, planned) {
  asked <- responses$step == planned$task[1] & responses$question == planned$measure[1]
  counts <- as.vector(table(factor(responses$answer[asked], c(planned$level, "same"))))
  signs <- for_each_pair(planned$level, function(a, b) sign_test(counts[a], counts[b]))
  if (NROW(signs) > 1) signs$p_holm <- holm(signs)
  rbind(chi_square(counts), signs)
}


# ---- The whole plan ----

# A test that cannot be computed still counts, so that the data never shrink a planned family.
holm <- function(family) {
  p <- ifelse(is.na(family$p_gg), family$p, family$p_gg)
  ifelse(is.na(p), NA_real_, p.adjust(ifelse(is.na(p), 1, p), "holm"))
}

FAMILIES <- list(c("paired_t", "welch_t"), "student_t", c("rm_anova", "welch_anova"))

in_order <- function(table, by) split(table, factor(by, unique(by)))
key_of <- function(table, columns) do.call(paste, c(unname(table[columns]), sep = "|"))

analyse <- function(plan) {
  # Those who finished and are not excluded. participants.csv says why the others are left out.
  versions <- strsplit(plan$versions[1], "+", fixed = TRUE)[[1]]
  counted <- participants$in_analysis == "true" & participants$version %in% versions
  theirs <- function(table) table[table$participant %in% participants$participant[counted], ]
  found <- do.call(rbind, unname(lapply(in_order(plan, key_of(plan, KEYS[2:4])), function(planned) {
    rows <- if (planned$design[1] == "preference") {
      test_preference(theirs(responses), planned)
    } else if (any(scoring$task == planned$task[1] & scoring$score == planned$measure[1])) {
      test_measure(theirs(scores), planned)
    } else {
      test_measure(theirs(trials), planned)
    }
    if (!is.null(rows)) data.frame(planned[1, KEYS[1:4]], rows, row.names = NULL)
  })))
  for (tests in FAMILIES) {
    family <- found$test %in% tests
    if (any(family)) found$p_holm[family] <- holm(found[family, ])
  }
  found
}

compare <- function(results, reported) {
  reported <- reported[match(key_of(results, KEYS), key_of(reported, KEYS)), ]
  ours <- unlist(results[FIGURES])
  theirs <- as.numeric(unlist(reported[FIGURES]))
  # A p value is compared by its digits however small it is; other figures may be 0 but for rounding.
  slack <- rep(ifelse(startsWith(FIGURES, "p"), 0, 1e-9), each = nrow(results))
  same <- ifelse(is.na(ours) | is.na(theirs), is.na(ours) & is.na(theirs),
                 abs(ours - theirs) <= 1e-6 * abs(theirs) + slack)
  differing <- rowSums(!matrix(same, nrow(results))) > 0
  if (any(differing)) {
    stop("These differ from tests.csv:\n", paste(key_of(results, KEYS)[differing], collapse = "\n"),
         call. = FALSE)
  }
  cat("All", nrow(results), "tests agree with tests.csv to 6 digits.\n")
}

participants <- read("participants")
trials <- read("trials")
responses <- read("responses")
plan <- read("plan")
scoring <- if (file.exists(file.path(folder, "scoring.csv"))) read("scoring")
scores <- if (NROW(scoring)) rescore(read("scores"), scoring)
results <- do.call(rbind, unname(lapply(in_order(plan, plan$versions), analyse)))

if (is.null(results)) {
  cat("There is nothing to test: no participants, or no primary measure or preference.\n")
} else {
  if (any(plan$cohort == "simulated")) cat("These participants are simulated.\n")
  options(width = 200)
  shown <- c(KEYS[-4], "n", "statistic", "df", "p", "p_holm", "effect")
  print(results[shown], digits = 4, row.names = FALSE)
  out <- if (length(script)) commandArgs(trailingOnly = TRUE)
  if (length(out)) write.csv(results, out[1], row.names = FALSE, na = "")
  if (file.exists(file.path(folder, "tests.csv"))) compare(results, read("tests"))
}
