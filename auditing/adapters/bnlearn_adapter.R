# bnlearn behind the audit protocol. Run it with protocol_loop.R.

network <- function(graph, check.cycles = TRUE) {
  bnlearn::`amat<-`(bnlearn::empty.graph(rownames(graph)), check.cycles = check.cycles, value = graph)
}

complete <- function(graph) {
  bnlearn::amat(bnlearn::cpdag(network(graph)))
}

extend <- function(graph) {
  bnlearn::amat(bnlearn::cextend(network(graph)))
}

check <- function(graph) {
  bnlearn::valid.cpdag(network(graph, check.cycles = FALSE))
}

members <- function(graph) {
  dags <- bnlearn::cextend.all(network(graph))
  lapply(if (inherits(dags, "bn")) list(dags) else dags, bnlearn::amat)
}

compare <- function(graph, other) {
  bnlearn::shd(network(graph, check.cycles = FALSE), network(other, check.cycles = FALSE), cpdag = FALSE)
}

separated <- function(graph, x, y, given) {
  if (length(given)) bnlearn::dsep(network(graph), x, y, given) else bnlearn::dsep(network(graph), x, y)
}

learn <- function(covariance) {
  bnlearn::amat(bnlearn::pc.stable(as.data.frame(exact_data(covariance))))
}

# valid.cpdag and cextend.all need this, and bnlearn only suggests it.
find.package("igraph")

serve(
  "bnlearn", c("complete", "extend", "check", "members", "compare", "separated", "learn"),
  inputs = list(complete = "dag", separated = "dag"),
  refusals = "cycle|no consistent extension"
)
