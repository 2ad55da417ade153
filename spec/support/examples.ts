import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { instrument } from './claims.js';
import type { Block } from './markdown.js';
import { manifest, outputOf, Project, root, type Result } from './project.js';
import { compilerOptions, typeErrors } from './typecheck.js';

const EXTENSIONS: Record<string, string> = { ts: 'mts', js: 'mjs', cjs: 'cjs' };
const RUNTIME = path.join(__dirname, 'claims-runtime.js');

/** Takes the code blocks of one page in order, in one project. docs/contributing.md lists the conventions. */
export class Examples {
  readonly project = new Project({ 'package.json': '{ "name": "example", "private": true, "type": "module" }\n' });
  /** The TypeScript files, by the text of the tsconfig.json that was in force for them. */
  readonly #typed = new Map<string, Set<string>>();
  #output: string | undefined;

  take(block: Block): void {
    const { language, flags, code } = block;
    const file = flags.find((flag) => flag.startsWith('file='))?.slice('file='.length);
    const form = [language, ...flags].join(' ');
    if (file && flags.length === 1) this.#write(file, code);
    else if (form === `${language} output`) this.#compare(code);
    else if (form.replace(/ fails$/, '') === 'sh') this.#finish(block, () => this.#shell(code));
    else if (form.replace(/ fails$/, '') in EXTENSIONS) this.#finish(block, () => this.#program(block));
    else if (form !== 'text')
      throw new Error(
        `Cannot run a "${form}" block. Use ts, js, cjs or sh (each with an optional "fails"), text, "… output" or "… file=path".`,
      );
  }

  /** What `tsc --strict` says of the page's TypeScript. An example's file is named after its line on the page. */
  typeErrors(): string[] {
    return [...this.#typed].flatMap(([config, files]) => typeErrors([...files], this.#options(config)));
  }

  #write(file: string, code: string): void {
    this.project.write({ [file]: code });
    if (!/\.[cm]?ts$/.test(file)) return;
    const config = this.#config();
    this.#typed.set(config, (this.#typed.get(config) ?? new Set<string>()).add(this.project.path(file)));
  }

  #config(): string {
    return this.project.exists('tsconfig.json') ? this.project.read('tsconfig.json') : '{}';
  }

  #options(config: string): ts.CompilerOptions {
    return compilerOptions({
      ...ts.parseConfigFileTextToJson('tsconfig.json', config).config.compilerOptions,
      rootDir: undefined,
      outDir: undefined,
    });
  }

  #finish({ flags }: Block, run: () => Result): void {
    this.#output = undefined;
    const result = run();
    if (flags.includes('fails')) expect(result.status, 'the status of a block marked "fails"').to.be.above(0);
    this.#output = flags.includes('fails') ? result.stdout + result.stderr : outputOf(result);
  }

  #compare(expected: string): void {
    if (this.#output === undefined) throw new Error('An output block must follow a block that ran.');
    expect(this.#output.replaceAll(this.project.dir + path.sep, '').trimEnd()).to.equal(expected.trimEnd());
  }

  #program({ language, code, line }: Block): Result {
    // Blank lines in front make every message give the line on the page.
    const source = '\n'.repeat(line) + code;
    const claims = instrument(source);
    const file = `example-${line}.${EXTENSIONS[language]}`;
    if (language === 'ts') this.#write(file, source);
    else this.project.write({ [file]: claims.code });
    const program = language === 'ts' ? this.#compile(file, claims.code) : file;
    return this.project.run(process.execPath, ['--require', RUNTIME, program], {
      env: { CLAIM_LINES: JSON.stringify(claims.lines) },
      timeout: 50_000,
    });
  }

  /** Writes JavaScript beside a TypeScript file and beside those that it imports, as `tsc` would. */
  #compile(file: string, code: string, done = new Set<string>()): string {
    done.add(file);
    const isModule =
      file.endsWith('.mts') ||
      (file.endsWith('.ts') && JSON.parse(this.project.read('package.json')).type === 'module');
    const options = {
      ...this.#options(this.#config()),
      module: isModule ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    };
    const output = file.replace(/ts$/, 'js');
    this.project.write({ [output]: ts.transpileModule(code, { fileName: file, compilerOptions: options }).outputText });
    for (const { fileName } of ts.preProcessFile(code).importedFiles) {
      const imported = path.join(path.dirname(file), fileName).replace(/js$/, 'ts');
      const isSource = fileName.startsWith('.') && imported.endsWith('ts') && this.project.exists(imported);
      if (isSource && !done.has(imported)) this.#compile(imported, this.project.read(imported), done);
    }
    return output;
  }

  #shell(code: string): Result {
    const { scripts = {} } = JSON.parse(this.project.read('package.json'));
    const skipped = Object.keys(manifest.scripts).filter((name) => !(name in scripts));
    // Installing is left to spec/package, and the checkout's own scripts to CI. `npx` finds only what is installed.
    const prelude = `
      npx() { "$@"; }
      npm() {
        case "$1" in install|i|ci) return;; run) script="$2";; *) script="$1";; esac
        case " ${skipped.join(' ')} " in *" $script "*) ;; *) command npm --silent "$@" || { echo "npm $* failed" >&2; return 1; };; esac
      }`;
    const PATH = [this.project.path('node_modules/.bin'), path.join(root, 'node_modules/.bin'), process.env.PATH].join(
      path.delimiter,
    );
    return this.project.run('bash', ['-e', '-o', 'pipefail', '-c', `${prelude}\n${code}`], {
      env: { PATH },
      timeout: 50_000,
    });
  }
}
