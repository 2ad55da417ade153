// Preloaded into each example of the docs; see claims.ts. It fails the example at exit unless every claim was
// reached and held, so that neither a `catch` nor a callback that never runs can hide one.
const { inspect } = require('node:util');

const open = new Map(JSON.parse(process.env.CLAIM_LINES).map((line) => [line, 'it was never reached']));
const failed = new Map();

function record(line, holds, problem) {
  open.delete(line);
  if (!holds) failed.set(line, problem());
}

function namesOf(error) {
  return error instanceof Object ? [error.name, error.constructor.name, ...namesOf(Object.getPrototypeOf(error))] : [];
}

globalThis.__claims = {
  equal(line, actual, expected) {
    const holds = Object.is(actual, expected) || require('chai').util.eql(actual, expected);
    record(line, holds, () => `expected ${inspect(expected, { depth: 9 })}, got ${inspect(actual, { depth: 9 })}`);
  },
  threw(line, { error: name, code, message = '' }, error) {
    const holds = namesOf(error).includes(name) && (!code || error.code === code) && error.message.includes(message);
    record(line, holds, () => `it threw ${inspect(error)}`);
  },
  rejects(line, expected, result) {
    const miss = () => record(line, false, () => 'it did not throw');
    if (result instanceof Promise) result.then(miss, (error) => this.threw(line, expected, error));
    else miss();
  },
};

process.on('exit', () => {
  for (const [line, problem] of [...failed, ...open]) {
    process.stderr.write(`The claim on line ${line} does not hold: ${problem}\n`);
    process.exitCode = 1;
  }
});
