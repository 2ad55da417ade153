// Worker: node check.mjs <tsc> <project>. Reports the seconds of the whole process, or -1 if it fails or is too slow.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { report } from '../harness.mjs';

const LIMIT_MS = 30_000;

const [tsc, project] = process.argv.slice(2);
const start = performance.now();
// In a group of its own, since TypeScript 7's `tsc` starts a native program that has to be stopped with it.
const compiler = spawn(process.execPath, [tsc, '--project', project], { stdio: 'ignore', detached: true });
const timer = setTimeout(() => process.kill(-compiler.pid, 'SIGKILL'), LIMIT_MS);
const [status] = await once(compiler, 'exit');
clearTimeout(timer);
report(status === 0 ? (performance.now() - start) / 1000 : -1);
