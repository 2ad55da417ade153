// Temporary TypeScript projects, inside the checkout so that they find `slotbox` and `typescript`.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const WIRE = [
  path.join(root, 'dist/cjs/cli/main.js'),
  'wire',
  'src/**/*.ts',
  '--out',
  'out/wiring.ts',
  '--project',
  '.',
];
export const TSC = [path.join(root, 'node_modules/typescript/lib/tsc.js'), '--noEmit'];

export function createProject(dir, files) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
    skipLibCheck: true,
  };
  const all = {
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'tsconfig.all.json': JSON.stringify({ compilerOptions, include: ['src', 'out'] }),
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), text);
  }
  return dir;
}

export function node(dir, args) {
  return execFileSync(process.execPath, args, { cwd: dir, encoding: 'utf8' });
}

/** Five classes a file. Two implement interfaces, one of them generic, and each file uses two earlier ones. */
export function layeredSources(classes) {
  const place = (i) => `part${Math.floor(i / 50)}/file${i}`;
  return Object.fromEntries(
    Array.from({ length: classes / 5 }, (_, i) => {
      const [a, b] = [i >> 1, Math.floor(i / 3)];
      return [
        `src/${place(i)}.ts`,
        `import type { Plugin, Repository } from '../ports.js';
${i === 0 ? '' : `import type { Port${a} } from '../${place(a)}.js';\nimport type { Service${b} } from '../${place(b)}.js';`}
export interface Row${i} { id${i}: number }
export interface Port${i} { run(input: number): number }
export class Table${i} implements Repository<Row${i}> {
  constructor(readonly url: string) {}
  find(id: number): Row${i} { return { id${i}: id }; }
}
export class Adapter${i} implements Port${i} {
  constructor(readonly rows: Repository<Row${i}>${i === 0 ? '' : `, readonly next: Port${a}`}) {}
  run(input: number): number { return this.rows.find(input).id${i}; }
}
export class Service${i} {
  constructor(readonly port: Port${i}${i === 0 ? '' : `, readonly other: Service${b}`}, readonly retries = 3) {}
  handle(input: number): number { return this.port.run(input) * this.retries; }
}
export class Job${i} ${i % 20 === 0 ? 'implements Plugin ' : ''}{
  constructor(readonly service: () => Service${i}) {}
  start(): number { return this.service().handle(1); }
}
/** @scope scoped */
export class Handler${i} {
  constructor(readonly service: Service${i}, readonly plugins: Plugin[]) {}
  respond(): number { return this.service.handle(this.plugins.length); }
}
`,
      ];
    }).concat([
      [
        'src/ports.ts',
        'export interface Repository<T> { find(id: number): T }\nexport interface Plugin { start(): number }\n',
      ],
    ]),
  );
}
