// The CPDAG of a DAG, behind the protocol. Run it with: cpdagkit audit --command "node examples/server.js"
const { Refusal, serve } = require("./protocol_loop.js");

function complete({ graph: { vertices, directed } }) {
  if (hasCycle(vertices, directed)) throw new Refusal("the graph has a cycle");
  const all = [...vertices.keys()];
  const edges = directed.map((edge) => edge.map((name) => vertices.indexOf(name)));
  const table = () => all.map(() => all.map(() => false));
  const [given, arrow] = [table(), table()];
  for (const [a, b] of edges) given[a][b] = true;
  const apart = (a, b) => a !== b && !given[a][b] && !given[b][a];
  const line = (a, b) => (given[a][b] || given[b][a]) && !arrow[a][b] && !arrow[b][a];
  const rules = [
    (a, b) => all.some((c) => arrow[c][a] && apart(c, b)), // rule 1
    (a, b) => all.some((c) => arrow[a][c] && arrow[c][b]), // rule 2
    (a, b) => all.some((c) => all.some((d) => line(a, c) && line(a, d) && arrow[c][b] && arrow[d][b] && apart(c, d))), // rule 3
  ];

  // Keep the v-structures, and then direct edges by Meek's rules until nothing changes.
  for (const [a, b] of edges) arrow[a][b] = all.some((c) => given[c][b] && apart(a, c));
  for (let next; (next = edges.find(([a, b]) => line(a, b) && rules.some((rule) => rule(a, b)))); ) {
    arrow[next[0]][next[1]] = true;
  }
  const named = (kept) => edges.filter(([a, b]) => kept(a, b)).map((edge) => edge.map((i) => vertices[i]));
  return { vertices, directed: named((a, b) => arrow[a][b]), undirected: named(line) };
}

function hasCycle(vertices, directed) {
  let left = directed;
  for (const _ of vertices) left = left.filter(([tail]) => left.some(([, head]) => head === tail));
  return left.length > 0;
}

serve({ complete }, { inputs: { complete: "dag" } });
