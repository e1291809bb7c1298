# ggm behind the audit protocol. Run it with protocol_loop.R.

complete <- function(graph) {
  ggm::essentialGraph(graph)
}

equivalent <- function(graph, other) {
  ggm::MarkEqRcg(graph, other)
}

separated <- function(graph, x, y, given) {
  ggm::dSep(graph, x, y, if (length(given)) given)
}

serve(
  "ggm", c("complete", "equivalent", "separated"),
  inputs = list(complete = "dag", equivalent = "dag", separated = "dag"),
  refusals = "not acyclic"
)
