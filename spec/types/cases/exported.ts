// A library exports these without annotations, so the compiler must be able to name each type through 'slotbox'.
import {
  BootstrapContainerBuilder,
  Container,
  ModularContainerBuilder,
  contract,
  lazy,
  optional,
  readOnly,
  ref,
  tagged,
  type Registry,
} from 'slotbox';
import { Logger, type Services } from './support.js';

export const untyped = new Container();
export const typed = new Container<Services>();
export const scope = typed.createScope({ user: 'ann' });
export const view = readOnly(typed, ['db']);
export const slot = typed.slot('db');
export const wrapped = typed.protect((value: number) => value);
export const Clock = contract<Date>('Clock');
export const builder = new ModularContainerBuilder([
  (c: Registry<Services>) => {
    c['port'] = 80;
  },
  (c) => {
    c['a'] = 1;
  },
]);
export const empty = new ModularContainerBuilder();
export const built = builder.build();
export const bootstrap = new BootstrapContainerBuilder(() => {});

export class Marked {
  static inject = [optional('db'), lazy(Logger), tagged<Logger>('log'), ref(() => Logger)] as const;
}
