/** Advice in the terms of the command line and of configs. */
import { ContainerError } from '../core/index.js';
import { hasMethods, isClassSyntax, quote } from '../core/internal.js';
import { headlineOf } from '../inspect/internal.js';

/** What to export in place of these, none of which can be checked. */
export function adviceOnExports(exported: ReadonlyMap<string, unknown>): string {
  const find = (test: (value: unknown) => boolean): string | undefined =>
    [...exported].find(([, value]) => test(value))?.[0];
  if (find((value) => hasMethods(value, 'createScope', 'slot') || hasMethods(value, 'boot', 'report'))) {
    return "It has one from another copy, so slotbox is installed twice: run the project's own copy with npx.";
  }
  const module = find((value) => hasMethods(value, 'install')) ?? (exported.has('install') ? 'install' : undefined);
  if (module) {
    const name = module === 'default' ? 'module' : module;
    const whole = `export default new ModularContainerBuilder([${name}, …])`;
    return `It has a module, which is only a part. Check a file that has: ${whole}.`;
  }
  const maker = find((value) => typeof value === 'function' && !isClassSyntax(value));
  if (maker === undefined) return 'Export one, as in: export default container.';
  const { name } = exported.get(maker) as { name: string };
  const callable = [maker, name].find((each) => each && each !== 'default') ?? 'create';
  return `Functions are not called. If one makes the container, export its result: export default ${callable}().`;
}

/** The problem with the fix that applies here, where the library's names an option or a method. */
export function reworded(problem: ContainerError, isConfig = false): ContainerError {
  const { code, id, path, cause } = problem;
  const headline = headlineOf(problem);
  let text = headline;
  if (code === 'SCOPE_REQUIRED' && isConfig)
    text = headline.replace(/Define (.*) with c\.scoped\(\) too\./, 'Give $1 "scope: scoped" too.');
  if (code === 'SERVICE_NOT_FOUND' && typeof id === 'string') {
    const option = `pass --scope-key ${/^\w[\w.-]*$/.test(id) ? id : quote(id)}`;
    text = isConfig
      ? `${headline.replace(/ Assign it first.*/, '')} If each scope is given it, ${option}. ` +
        'If your code assigns it, check the module that does.'
      : headline.replace('name it as a scope key', () => option);
  }
  return text === headline ? problem : new ContainerError(code, text, { id, path: [...path], cause });
}
