// node worker.mjs <scenario> <row>
import { runScenario } from '../core/scenarios.mjs';
import { report } from '../harness.mjs';
import { libraries } from './libraries.mjs';

report(await runScenario(process.argv[2], libraries[process.argv[3]]));
