import fs from 'node:fs';
import path from 'node:path';
import { manyServices } from './many-services.js';

const folder = path.join(__dirname, 'cases');

/** Programs that must compile, by file name. Each mistake in them is marked as an expected error, so one that passes fails too. */
export const programs: Record<string, string> = {
  ...Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')])),
  'many-services.ts': manyServices(100),
};

/** As little as a user's project may have: no @types/node and no `Symbol.asyncDispose`. */
export const BARE_OPTIONS = {
  strict: true,
  declaration: true,
  target: 'es2020',
  lib: ['es2020'],
  types: [],
  module: 'node16',
  skipLibCheck: false,
  skipDefaultLibCheck: true,
};
