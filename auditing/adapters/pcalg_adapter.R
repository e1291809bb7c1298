# pcalg behind the audit protocol. Run it with protocol_loop.R.
# Its matrices of type amat.cpdag are the transposes of those that are given here.

as_graph <- function(graph) {
  as(graph::graphAM(graph, edgemode = "directed"), "graphNEL")
}

complete <- function(graph) {
  as(pcalg::dag2cpdag(as_graph(graph)), "matrix")
}

extend <- function(graph) {
  found <- pcalg::pdag2dag(as_graph(graph))
  if (!found$success) stop("no consistent extension")
  as(found$graph, "matrix")
}

orient <- function(graph, require) {
  closed <- pcalg::addBgKnowledge(t(graph), require[, 1], require[, 2])
  if (is.null(closed)) stop("no consistent extension")
  t(closed)
}

check <- function(graph) {
  pcalg::isValidGraph(t(graph), "cpdag")
}

extensions <- function(graph) {
  dags <- pcalg::pdag2allDags(t(graph))$dags
  if (is.null(dags)) stop("no consistent extension")
  lapply(seq_len(nrow(dags)), function(i) matrix(dags[i, ], nrow(graph)))
}

compare <- function(graph, other) {
  pcalg::shd(as_graph(graph), as_graph(other))
}

separated <- function(graph, x, y, given) {
  pcalg::dsep(x, y, if (length(given)) given, as_graph(graph))
}

learn <- function(covariance) {
  moments <- list(C = cov2cor(covariance), n = sample_size(covariance))
  as(pcalg::pc(moments, pcalg::gaussCItest, alpha = 0.01, labels = rownames(covariance))@graph, "matrix")
}

learn_by_ges <- function(covariance) {
  score <- new("GaussL0penObsScore", exact_data(covariance))
  unname(as(pcalg::ges(score)$essgraph, "matrix"))
}

serve(
  "pcalg", c("complete", "extend", "orient", "check", "extensions", "compare", "separated", "learn"), "learn_by_ges",
  inputs = list(complete = "dag", orient = "cpdag", separated = "dag"),
  refusals = "no consistent extension",
  need_two = c("orient", "check")
)
