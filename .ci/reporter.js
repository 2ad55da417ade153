// Mocha's dot reporter, which also appends the run's counts to the file that .ci/run names.
const fs = require('node:fs');
const { reporters } = require('mocha');

module.exports = class extends reporters.Dot {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () =>
      fs.appendFileSync(process.env.SLOTBOX_TEST_COUNTS, `${runner.stats.passes} ${runner.stats.failures}\n`),
    );
  }
};
