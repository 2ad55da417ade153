import { expect } from 'chai';
import { CompilerContainerBuilder, ConfigError } from 'slotbox/config';
import { thrown } from '../core/support.js';
import { useProjects, type Files, type Project } from '../support/project.js';

export const CLASSES = `
class Base { constructor(...args) { this.args = args; this.log = []; } }
class Person extends Base {
  setLogger(...args) { this.log.push(['setLogger', ...args]); }
  set city(value) { this.log.push(['city', value]); }
  static create(...args) { return new this('created', ...args); }
}
class Logger extends Base {}
module.exports = { Base, Person, Logger, Sample: { Person }, make: (...args) => new Person('made', ...args), answer: 42 };
`;

/** Call it in a `describe`. Each project has classes.js, and an object among its files is written as JSON. */
export function useConfigs() {
  const project = useProjects();
  return (files: Record<string, unknown> = {}) =>
    project(
      Object.fromEntries(
        Object.entries({ 'classes.js': CLASSES, ...files }).map(([name, content]) => [
          name,
          typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2),
        ]),
      ) as Files,
    );
}

/** The files of a project whose c.json has these components, with classes.js as its autoloader. */
export function withComponents(components, rest = {}) {
  return { 'c.json': { compiler: { autoloaders: './classes.js' }, ...rest, components } };
}

export function build(project: Project, file = 'c.json') {
  return new CompilerContainerBuilder(project.path(file)).build();
}

/** The problems of a config, each as `file:line:column: message` with the project's folder left out. */
export function problemsOf(project: Project, file = 'c.json'): string[] {
  const error = thrown(() => build(project, file), 'INVALID_CONFIG');
  expect(error).to.be.instanceOf(ConfigError);
  const lines = error.message
    .replaceAll(`${project.dir}/`, '')
    .split('\n')
    .map((line) => line.trim());
  return lines.slice(lines.length - error.problems.length);
}

/** The messages alone. */
export function messagesOf(project: Project, file = 'c.json'): string[] {
  return problemsOf(project, file).map((line) => line.replace(/^.*?: /, ''));
}

/** Call it in a `describe` for a function that sets variables until the end of the test. */
export function useEnv() {
  const names: string[] = [];
  afterEach(() => names.splice(0).forEach((name) => delete process.env[name]));
  return (variables: Record<string, string>) => {
    names.push(...Object.keys(variables));
    Object.assign(process.env, variables);
  };
}

/** The warnings that `work` emits. */
export function warningsOf(work: () => unknown): { message: string; code: string; detail?: string }[] {
  const { emitWarning } = process;
  const warnings: any[] = [];
  process.emitWarning = ((message, { code, detail }) => warnings.push({ message, code, detail })) as any;
  try {
    work();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings;
}
