// The protocol, for every adapter in JavaScript. Keep it beside yours. server.js shows how it is used.
const readline = require("node:readline");

// Throw this to turn down an input. Any other error counts as a crash.
class Refusal extends Error {}

// `methods` has a function for each method, from its parameters to its result, or to a promise of that.
// `about` has any further capabilities, such as `name` and `inputs`.
async function serve(methods, about = {}) {
  const all = { ...methods, capabilities: () => ({ protocol: 1, methods: Object.keys(methods), ...about }) };

  async function answer({ method, params }) {
    if (!Object.hasOwn(all, method)) return { error: { code: -32601, message: `no method ${method}` } };
    try {
      return { result: await all[method](params) };
    } catch (error) {
      return { error: { code: error instanceof Refusal ? -32602 : -32603, message: String(error) } };
    }
  }

  // Whatever the library prints goes to standard error.
  globalThis.console = new console.Console(process.stderr);
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    process.stdout.write(JSON.stringify({ jsonrpc: "2.0", id: request.id, ...(await answer(request)) }) + "\n");
  }
}

module.exports = { Refusal, serve };
