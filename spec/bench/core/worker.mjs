// node worker.mjs <scenario> <library>
import { report } from '../harness.mjs';
import { libraries } from './libraries.mjs';
import { runScenario } from './scenarios.mjs';

const [scenario, library] = process.argv.slice(2);
report(await runScenario(scenario, libraries[library]));
