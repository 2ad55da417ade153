// Worker: node check.mjs <tsc> <project>. Reports the seconds of the whole process, or -1 if the check fails.
import { spawnSync } from 'node:child_process';
import { report } from '../harness.mjs';

const [tsc, project] = process.argv.slice(2);
const start = performance.now();
const { status } = spawnSync(process.execPath, [tsc, '--project', project], { stdio: 'ignore' });
report(status === 0 ? (performance.now() - start) / 1000 : -1);
