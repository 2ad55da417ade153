// A licence report of an npm lockfile: npm start [-- path/to/package-lock.json]
import path from 'node:path';
import { createApp } from './host.js';
import { LockfileError } from './lockfile.js';
import { duplicates, lenient } from './plugins.js';

// npm runs scripts in the project's folder, and leaves the folder that the user was in as INIT_CWD.
const given = process.argv[2];
const file = given
  ? path.resolve(process.env.INIT_CWD ?? '', given)
  : path.join(__dirname, '..', '..', 'package-lock.json');

const { builder, refusals } = createApp(file, [duplicates, lenient]);
const c = builder.build();

try {
  c['printer'].print([
    ...c['report'],
    { title: `Plugins refused: ${refusals.length}`, rows: refusals.map((reason) => [reason]) },
  ]);
} catch (error) {
  if (!(error instanceof LockfileError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
