/** The ways into Node's module system, each written so that a bundler leaves it to run time. */
import Module from 'node:module';

/** Boxed, because exports may include `then`. */
export interface Loaded {
  exports: unknown;
}

/** `_compile` is the hook that loaders use. Node has no public one. */
type Compilable = Module & { _compile(text: string, file: string, format?: 'module'): void };

/** The `require` of `file`. webpack replaces a plain call of `createRequire` with `undefined`. */
export function requireOf(file: string): NodeJS.Require {
  return Reflect.apply(Module.createRequire, Module, [file]);
}

export async function importNatively(url: string): Promise<Loaded> {
  return { exports: await import(/* webpackIgnore: true */ /* @vite-ignore */ url) };
}

/** Runs `text` as if `file` held it. */
export function runAs(file: string, text: string): unknown {
  const module = new Module(file) as Compilable;
  module.filename = file;
  module.paths = requireOf(file).resolve.paths('package') ?? [];
  module._compile(text, file);
  return module.exports;
}

/** `import(specifier)` as the file `parent` would do it. */
export async function importFrom(parent: string, specifier: string): Promise<Loaded> {
  const load = runAs(parent, 'module.exports = async (specifier) => ({ exports: await import(specifier) });');
  return (load as (specifier: string) => Promise<Loaded>)(specifier);
}

/** The ES module at `file`, if the program has finished importing it. This runs nothing. */
export function alreadyImported(file: string): Loaded | undefined {
  const module = new Module(file) as Compilable;
  try {
    // Node looks among the imported modules before it reads the text, and keeps nothing of text that it cannot parse.
    module._compile('(', file, 'module');
    return { exports: module.exports };
  } catch {
    return undefined;
  }
}
