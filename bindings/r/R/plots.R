# Figures, in base graphics.

observed_colour <- "#B2182B"
simulated_colour <- "#92B4D4"

# Sets the margin that the labels need, and returns the settings to put back.
margin_for <- function(labels) {
  before <- graphics::par()["mar"]
  inches <- graphics::par("mai")
  wanted <- max(graphics::strwidth(labels, "inches")) + 0.35
  inches[2] <- min(wanted, graphics::par("fin")[1] / 2)
  graphics::par(mai = inches)
  before
}

# Divides the page, and returns the settings to put back.
panels <- function(layout, margins) {
  before <- graphics::par("mfrow", "cex", "mar")
  graphics::par(mfrow = layout, mar = margins)
  before
}

# An empty panel with a row for each label, the first at the top. Returns the rows' heights.
labelled_rows <- function(labels, limits, ...) {
  rows <- rev(seq_along(labels))
  graphics::plot(NA, xlim = range(0, limits, finite = TRUE), ylim = c(0.5, length(rows) + 0.5),
                 yaxt = "n", ylab = "", ...)
  graphics::axis(2, rows, labels, las = 1, gap.axis = -1)
  graphics::abline(v = 0, col = "grey60", lty = 2)
  rows
}

plot.vrbea <- function(x, level = 0.95, main = NULL, ...) {
  estimates <- coef(x)
  limits <- confint(x, level = level)
  labels <- ifelse(is.finite(estimates), names(estimates),
                   paste0(names(estimates), " (", estimates, ")"))
  before <- margin_for(labels)
  on.exit(graphics::par(before))
  rows <- labelled_rows(labels, c(estimates, limits), ...,
                        main = main %||% if (x$status != "converged") paste("Status:", x$status),
                        xlab = paste0("Estimate, with its ", 100 * level, "% interval"))
  graphics::segments(limits[, 1], rows, limits[, 2], rows, lwd = 2)
  graphics::points(estimates, rows, pch = ifelse(x$table$offset, 1, 19))
  invisible(x)
}

plot.vrbea_gof <- function(x, ..., main = NULL) {
  if (all(graphics::par("mfrow") == 1)) {
    before <- panels(grDevices::n2mfrow(length(x)), c(4.5, 4.5, 3, 1))
    on.exit(graphics::par(before))
  }
  for (name in names(x)) {
    plot_panel <- if (name == "model") plot_model_statistics else plot_distribution
    plot_panel(x[[name]], main %||% attr(x[[name]], "title"))
  }
  invisible(x)
}

# Boxes for the middle half of the simulations, and whiskers for 95% of them.
draw_boxes <- function(quantiles, at, ...) {
  graphics::bxp(list(stats = t(quantiles), n = rep(1, length(at))), at = at, add = TRUE,
                axes = FALSE, boxfill = simulated_colour, border = "grey35", medlwd = 1.5,
                whisklty = 1, staplewex = 0, ...)
}

plot_distribution <- function(table, title) {
  # The pairs without a path may dwarf all others, so they are told in words.
  unreachable <- table[table$name == "Inf", ]
  rows <- table[table$name != "Inf", ]
  is_histogram <- nzchar(attr(table, "unit"))
  if (is_histogram) rows <- rows[seq_len(max(1, which(rows$observed > 0 | rows$q975 > 0))), ]
  height <- if (is_histogram) identity else log1p
  at <- seq_len(nrow(rows))
  graphics::plot(NA, xlim = c(0.5, length(at) + 0.5), xaxt = "n", main = title,
                 ylim = range(0, height(c(rows$observed, rows$q975)), finite = TRUE),
                 xlab = attr(table, "label"),
                 ylab = if (is_histogram) attr(table, "unit") else "log(1 + count)")
  graphics::axis(1, at, rows$name, las = if (is_histogram) 1 else 2)
  draw_boxes(height(as.matrix(rows[box_columns])), at)
  graphics::lines(at, height(rows$observed), type = if (is_histogram) "o" else "p", pch = 19,
                  col = observed_colour)
  if (nrow(unreachable) > 0) {
    graphics::mtext(sprintf("No path: %.0f pairs, simulated %.0f to %.0f", unreachable$observed,
                            unreachable$q025, unreachable$q975), cex = 0.75 * graphics::par("cex"))
  }
}

plot_model_statistics <- function(table, title) {
  standardised <- function(values) (values - table$mean) / ifelse(table$sd > 0, table$sd, 1)
  boxes <- standardised(as.matrix(table[box_columns]))
  before <- margin_for(table$name)
  on.exit(graphics::par(before))
  rows <- labelled_rows(table$name, c(boxes, standardised(table$observed)), main = title,
                        xlab = "s.d. from the simulated mean")
  draw_boxes(boxes, rows, horizontal = TRUE)
  graphics::points(standardised(table$observed), rows, pch = 19, col = observed_colour)
}

plot_chains <- function(draws, rows_per_page) {
  chains <- draws[[1]]
  shown <- Filter(function(k) all(is.finite(draws[[k]])), seq_along(draws)[-1])
  if (length(shown) == 0) return(invisible())
  before <- panels(c(min(length(shown), rows_per_page), 2), c(3, 4, 2.5, 1))
  on.exit(graphics::par(before))
  colours <- grDevices::hcl.colors(length(unique(chains)), "Dark 3", alpha = 0.6)
  for (k in shown) {
    by_chain <- split(draws[[k]], chains)
    graphics::plot(NA, xlim = c(1, max(lengths(by_chain))), ylim = range(0, draws[[k]]),
                   main = names(draws)[k], xlab = "", ylab = "less the observed")
    Map(graphics::lines, by_chain, col = colours)
    graphics::abline(h = 0, col = observed_colour)
    graphics::plot(stats::density(draws[[k]]), main = names(draws)[k], xlab = "", ylab = "density")
    graphics::abline(v = 0, col = observed_colour)
  }
}
