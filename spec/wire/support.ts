import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { ModularContainerBuilder } from 'slotbox';
import { Session } from '../../lib/wire/project.js';
import { wire, type WireOptions } from '../../lib/wire/wire.js';
import { Project, type Files } from '../support/project.js';

const OUT = 'src/wiring.ts';

/** The strictest that the output should pass, with a small standard library to keep the specs quick. */
const OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  exactOptionalPropertyTypes: true,
  declaration: true,
  isolatedModules: true,
  target: 'es2022',
  lib: ['es2022'],
  types: [],
  module: 'nodenext',
  skipLibCheck: true,
};

export function tsconfig(extra = {}) {
  return JSON.stringify({ compilerOptions: { ...OPTIONS, ...extra } });
}

// Parsing the standard library is most of the cost of a small program, so all cases share it.
const session = new Session();
const declarations = new Map();

/** A project whose files are wired, compiled and run in this process. */
export class Sources extends Project {
  constructor(files: Files | string) {
    super({ 'tsconfig.json': tsconfig(), ...(typeof files === 'string' ? { 'src/app.ts': files } : files) });
  }

  wire(options: Partial<WireOptions> = {}): any {
    return wire({ cwd: this.dir, patterns: ['src/**/*.ts'], out: OUT, ...options }, session);
  }

  /** The problems of a run that must fail, each as `CODE place message`. */
  problems(options: Partial<WireOptions> = {}): string[] {
    const { status, problems } = this.wire(options);
    expect(status).to.equal('failed');
    return problems.map(({ code, place, message }) => [code, place, message].filter(Boolean).join(' '));
  }

  /** The warnings of a run that must succeed, each as `CODE message`. */
  warnings(options: Partial<WireOptions> = {}): string[] {
    const { problems, warnings } = this.wire(options);
    expect(problems, JSON.stringify(problems)).to.equal(undefined);
    return warnings.map(({ code, message }) => `${code} ${message}`);
  }

  /** Replaces a piece of a file, which must be there. */
  edit(file: string, from: string, to: string): this {
    expect(this.read(file)).to.include(from);
    return this.write({ [file]: this.read(file).replace(from, () => to) });
  }

  /** What tsc reports for one file. */
  typeErrors(file = OUT): string {
    const { options } = ts.getParsedCommandLineOfConfigFile(this.path('tsconfig.json'), {}, ts.sys as any)!;
    const host = ts.createCompilerHost(options);
    const { getSourceFile } = host;
    host.getSourceFile = (name, ...rest) => {
      if (name.startsWith(this.dir)) return getSourceFile(name, ...rest);
      if (!declarations.has(name)) declarations.set(name, getSourceFile(name, ...rest));
      return declarations.get(name);
    };
    const program = ts.createProgram([this.path(file)], options, host);
    const source = program.getSourceFile(this.path(file));
    return ts.formatDiagnostics(
      [
        ...program.getSyntacticDiagnostics(source),
        ...program.getSemanticDiagnostics(source),
        ...program.getDeclarationDiagnostics(source),
      ],
      host,
    );
  }

  /** Wires the project, and makes sure that the output compiles. */
  compile(options: Partial<WireOptions> = {}) {
    const { problems, needs } = this.wire(options);
    expect(problems, JSON.stringify(problems)).to.equal(undefined);
    const code = this.read(options.out ?? OUT);
    expect(this.typeErrors(options.out), code).to.equal('');
    return {
      code,
      needs: needs.map(({ id, type, isOptional }) => (type ? `${id}${isOptional ? '?' : ''}: ${type}` : `class ${id}`)),
    };
  }

  load(file: string): any {
    return require(this.path(file));
  }

  /** Also builds a container, holding `values`. `app` has the exports of the output and of src/app.ts. */
  build(options: Partial<WireOptions> = {}, values: object = {}) {
    const compiled = this.compile(options);
    const app = { ...(this.exists(path.join('src', 'app.ts')) ? this.load('src/app.ts') : {}), ...this.load(OUT) };
    const builder: any = new ModularContainerBuilder([app.wiring, (c) => c.register(() => {}, values)]);
    return { ...compiled, app, builder, c: builder.build() };
  }
}

/** Call it in a `describe` for a function that makes `Sources`. A string is the text of src/app.ts. */
export function useSources(): (files: Files | string) => Sources {
  const made: Sources[] = [];
  afterEach(() => made.splice(0).forEach((sources) => sources.remove()));
  return (files) => made[made.push(new Sources(files)) - 1];
}

export const classNames = (services: object[]) => services.map(({ constructor }) => constructor.name);
