import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The checkout. */
export const root = path.join(__dirname, '..', '..');
export const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

/** File contents by path. */
export type Files = Record<string, string | Uint8Array>;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  timeout?: number;
}

function spawnOptions({ cwd = root, env, timeout = 120_000 }: RunOptions) {
  // `npm test` exports the checkout as npm's prefix, which would make a child npm work on it.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package_|lifecycle_)|FORCE_COLOR)/.test(name),
  );
  return { cwd, timeout, env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env } };
}

/** Runs a program to its end, by default in the checkout. */
export function run(command: string, args: string[], options: RunOptions = {}): Result {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    ...spawnOptions(options),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** Like `run`, but leaves this process free to serve the program or to run others beside it. */
export function runAsync(command: string, args: string[], options: RunOptions = {}): Promise<Result> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...spawnOptions(options), stdio: ['ignore', 'pipe', 'pipe'] });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const)
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += text;
      });
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
}

/** The standard output of a program that had to succeed. A failure shows all that it printed. */
export function outputOf({ status, stdout, stderr }: Result): string {
  if (status !== 0) throw new Error(`The program ended with status ${status}:\n${stdout}${stderr}`);
  return stdout;
}

const tsNode = require.resolve('ts-node/dist/bin.js');
const command = path.join(root, manifest.bin.slotbox);

/** Runs a file of samples/ from the checkout, against the built package. */
export function runSample(file: string, ...args: string[]): Result {
  return run(process.execPath, [...(file.endsWith('.ts') ? [tsNode] : []), path.join('samples', file), ...args]);
}

/** A folder outside the checkout with nothing installed. Call `remove` when done. */
export class Folder {
  readonly #temp = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'slotbox-')));
  readonly dir = path.join(this.#temp, 'project');

  constructor(files: Files = {}) {
    fs.mkdirSync(this.dir);
    this.write(files);
  }

  path(...parts: string[]): string {
    return path.join(this.dir, ...parts);
  }

  write(files: Files): this {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  exists(name: string): boolean {
    return fs.existsSync(this.path(name));
  }

  run(program: string, args: string[], options: RunOptions = {}): Result {
    return run(program, args, { cwd: this.dir, ...options });
  }

  node(...args: string[]): Result {
    return this.run(process.execPath, args);
  }

  remove(): void {
    fs.rmSync(this.#temp, { recursive: true, force: true });
  }
}

/**
 * A temporary project in which `slotbox` is the checkout's built package, and the checkout's dependencies resolve too.
 * Its package.json makes it CommonJS, unless `files` has another.
 */
export class Project extends Folder {
  constructor(files: Files = {}) {
    super({ 'package.json': '{ "name": "project", "private": true }\n', ...files });
    this.write({ 'node_modules/.bin/slotbox': `#!/bin/sh\nexec "${process.execPath}" "${command}" "$@"\n` });
    fs.chmodSync(this.path('node_modules/.bin/slotbox'), 0o755);
    fs.symlinkSync(root, this.path('node_modules/slotbox'), 'junction');
    // One level up, so that the project has a node_modules of its own to write to.
    fs.symlinkSync(path.join(root, 'node_modules'), this.path('../node_modules'), 'junction');
  }

  /** Runs a TypeScript file without checking its types, under the project's tsconfig.json or else the checkout's. */
  tsNode(...args: string[]): Result {
    const config = this.exists('tsconfig.json') ? [] : ['--project', path.join(root, 'tsconfig.json')];
    return this.node(tsNode, '--transpileOnly', ...config, ...args);
  }

  /** Runs the `slotbox` command. */
  slotbox(...args: string[]): Result {
    return this.node(command, ...args);
  }
}

/** Call it in a `describe` for a function that makes projects. Each is removed after its test. */
export function useProjects(): (files?: Files) => Project {
  const made: Project[] = [];
  afterEach(() => made.splice(0).forEach((project) => project.remove()));
  return (files) => {
    made.push(new Project(files));
    return made.at(-1)!;
  };
}
