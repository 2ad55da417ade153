/** A program with one mistake a line, and what the compiler's message about each must say. */
import { expect } from 'chai';

const many = [...Array(200).keys()].map((n) => `someLongServiceName${n}`);

// The containers are large, since a message that lists their services grows with them.
const SET_UP = `import { Container, defineModule, lazy, ModularContainerBuilder, ref, type Registry } from 'slotbox';
import { Application } from 'slotbox/modules';
class Db { constructor(readonly url: string) {} query() {} }
class Clock { now = 0; }
class Users { constructor(readonly db: Db, readonly url: string) {} }
class Swapped extends Users { static inject = ['url', 'db'] as const; }
class Mistyped extends Users { static inject = ['bd', 'url'] as const; }
class AlsoMistyped extends Users { static inject = ['bd', 'url'] as const; }
class Till { static inject = ['basket'] as const; constructor(readonly basket: Clock) {} }
interface Services { url: string; port: number; db: Db; users: Users; ${many.map((id) => `${id}: Clock`).join('; ')} }
declare const stated: Container<Services>;
declare const registry: Registry<Services>;
const core = defineModule('core')
  .share({ url: 'sqlite:', port: 80, ${many.map((id) => `${id}: Clock`).join(', ')} })
  .share({ db: (c) => new Db(c.url) })
  .share({ users: (c) => new Users(c.db, c.url) })
  .scoped({ basket: Clock });
const builder = new ModularContainerBuilder([core]);
const inferred = builder.build();
const app = new Application().add(core);
const shop = defineModule('shop').needs(core);
`;

const NO_ID = "no service has the id 'bd'";
const SWAPPED = `"dependency [0], 'url', gives", string, "but its parameter takes", Db`;
const NO_CORE = "module 'shop' needs module 'core', which has not been added";
const NUMBER = `"'port' takes", number`;

const onContainer = (c: string): [string, string][] => [
  [`${c}.bd`, "'bd' does not exist"],
  [`${c}.get('bd')`, NO_ID],
  [`${c}.get(lazy('bd'))`, NO_ID],
  [`${c}.set('bd', 1)`, NO_ID],
  [`${c}.set('db', ref('bd'))`, NO_ID],
  ...['getAsync', 'slot', 'newInstance', 'delete'].map((member): [string, string] => [`${c}.${member}('bd')`, '"bd"']),
  [`${c}.extend('bd', () => {})`, '"bd"'],
  [`${c}.set('port', '80')`, NUMBER],
  [`${c}.set('port', () => '80')`, `"the factory of 'port' must give", number`],
  [`${c}.set('db', Clock)`, `"'db' takes", Db`],
  [`${c}.set('db', { url: '' })`, "'query' is missing"],
  [`${c}.set('users', Swapped)`, SWAPPED],
  [`${c}.set('users', Mistyped)`, NO_ID],
  [`${c}.share(Swapped)`, SWAPPED],
  [`${c}.factory(Mistyped)`, NO_ID],
  [`${c}.scoped(Users, ['url', 'db'])`, SWAPPED],
  [`${c}.share(Users, ['db'])`, 'too few dependencies'],
  [`${c}.share(Users, ['db', 'url', 'port'])`, 'too many dependencies'],
];

export const mistakes: [code: string, says: string][] = [
  ...onContainer('stated'),
  ...onContainer('inferred'),
  ["stated.set('port', (c) => c.url)", "the factory of 'port' must give"],
  ["stated.createScope({ port: '80' })", "'string' is not assignable"],
  ["new Container<Services>({ port: '80' })", "'string' is not assignable"],
  ['new Container<Services>({ users: Mistyped })', '"bd"'],
  ["registry['bd'] = 1", "'bd' does not exist"],
  ["registry['port'] = '80'", "'string' is not assignable"],
  ["registry['port'] = (c) => c.url", "'string' is not assignable to type 'number'"],
  ["registry['db'] = Clock", "'Clock' is missing"],
  ["registry['users'] = AlsoMistyped", '"bd"'],
  ["builder.override('bd', 1)", NO_ID],
  ["builder.override('port', '80')", NUMBER],
  ["app.override('bd', 1)", NO_ID],
  ["app.override('port', '80')", NUMBER],
  ['shop.share({ a: (c) => c.bd })', "'bd' does not exist"],
  ['shop.share({ a: Swapped, b: (c) => c.db })', SWAPPED],
  ['shop.scoped({ a: Mistyped })', "no earlier call defines or needs 'bd'"],
  ['shop.factory({ a: Users })', 'the constructor needs arguments'],
  ['shop.share({ a: Till })', "a shared service cannot read 'basket'"],
  ["shop.share({ port: '80' })", `"'port' already has the type", number`],
  ["shop.lock('bd')", '"bd"'],
  ["shop.extend('bd', () => {})", '"bd"'],
  ['builder.add(shop.needs<{ vat: number }>()).build()', "module 'shop' needs 'vat', which no module provides"],
  ['app.add(shop.needs<{ vat: number }>()).boot()', "module 'shop' needs 'vat', which no module provides"],
  ["builder.add(defineModule('m').needs<{ port: string }>()).build()", "'port', which is provided with another type"],
  ['new ModularContainerBuilder([shop]).build()', NO_CORE],
  ['app.add({ ...shop, run(c) { c.bd; } })', "'bd' does not exist"],
  ['app.add({ ...shop, run(c: { bd: Db }) {} }).boot()', "module 'shop' needs 'bd', which no module provides"],
  ['new Application().add(shop).boot()', NO_CORE],
  ['new Application().add({ ...shop, run: (c) => c.db }).boot()', NO_CORE],
  ["builder.add(shop.needs(defineModule('web').scoped({ page: Clock }))).build()", "needs module 'web'"],
  [
    "builder.add(defineModule('m').needs(defineModule('web').share({ port: '80' }))).build()",
    'is provided with another type',
  ],
  ["builder.add(defineModule('m').given<{ user: string }>()).build().createScope().db", "must be given 'user'"],
];

export const mistakesProgram = SET_UP + mistakes.map(([code]) => `${code};\n`).join('');

/** Advice that the compiler gives when it explains the wrong overload, or the inside of a helper type. */
const WRONG_FIX = /'~|Overload \d|'never'|mutable type|Did you mean to|type 'TypedKey/;

/** Checks what a compiler printed for the program, as `mistakes.ts`. */
export function expectReadable(output: string): void {
  const messages = new Map<number, string>();
  for (const error of output.split(/^(?=\S)/m)) {
    const [, line, message] = /mistakes\.ts\((\d+),\d+\): error TS\d+: (.*)/s.exec(error) ?? expect.fail(error);
    const index = Number(line) - SET_UP.split('\n').length;
    messages.set(index, (messages.get(index) ?? '') + message.trim());
  }
  const unreadable = mistakes.flatMap(([code, says], index) => {
    const message = messages.get(index) ?? 'no error';
    const isReadable = message.length < 400 && message.includes(says) && !WRONG_FIX.test(message);
    return isReadable ? [] : [`${code} (${message.length}): ${message}`];
  });

  expect(unreadable.join('\n')).to.equal('');
  expect(messages.size).to.equal(mistakes.length);
}
