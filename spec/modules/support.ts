import { Application } from 'slotbox/modules';

export { counted, gate, rejected, thrown, tick } from '../core/support.js';

/** An application that collects what would be warnings. */
export function quiet(options = {}) {
  const errors: any[] = [];
  const app: any = new Application({
    onError: (error) => {
      errors.push(error);
    },
    ...options,
  });
  return { app, errors };
}

export function appOf(...modules): any {
  return modules.reduce((app, module) => app.add(module), new Application());
}

export const statuses = (app) => Object.fromEntries(app.report().map(({ id, status }) => [id, status]));

export const reportOf = (app, id) => app.report().find((module) => module.id === id);

export const OPTIONAL = { optional: true };

export function fail(): never {
  throw new Error('broken');
}

/** A module that writes each of its hooks to `log`. */
export function logging(id, log, members = {}) {
  const hooks = ['install', 'preBoot', 'preRegistration', 'postRegistration', 'run', 'stop'];
  return {
    id,
    ...Object.fromEntries(
      hooks.map((hook) => [
        hook,
        async () => {
          await null;
          log.push(`${id}.${hook}`);
        },
      ]),
    ),
    ...members,
  };
}

export const never = () => new Promise(() => {});

/** A factory of a service that writes `name` to `log` when it is disposed. */
export const disposable = (log, name) => () => ({ dispose: () => log.push(name) });

/** A running application whose module "core" has `services`. `host` is that module's writable container. */
export async function hostOf(services = {}, options = {}) {
  const { app, errors } = quiet(options);
  let host;
  const c = await app.add({ id: 'core', install: (own) => (host = own), services: () => services }).boot();
  return { app, c, host, errors };
}

/** The warnings that `work` gives, each as its code and its message. */
export async function warningsOf(work) {
  const { emitWarning } = process;
  const warnings: string[] = [];
  process.emitWarning = ((message, { code }) => warnings.push(`${code} ${message}`)) as any;
  try {
    await work();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings;
}
