// node command.mjs <folder> <arguments of node...>: the seconds that a whole process takes
import fs from 'node:fs';
import path from 'node:path';
import { report } from '../harness.mjs';
import { node } from './project.mjs';

const [dir, ...args] = process.argv.slice(2);
if (args.includes('wire')) fs.rmSync(path.join(dir, 'out'), { recursive: true, force: true });
const start = performance.now();
node(dir, args);
report((performance.now() - start) / 1000);
