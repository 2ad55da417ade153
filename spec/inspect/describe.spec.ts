import { expect } from 'chai';
import { Container, ModularContainerBuilder, contract, lazy, optional, ref, tagged } from 'slotbox';
import { describe as describeSlots } from 'slotbox/inspect';
import { needing, thrown } from '../core/support.js';
import { named, never } from './support.js';

const column = (c, name) => Object.fromEntries(describeSlots(c).map((slot) => [slot.key, slot[name]]));

describe('describe', () => {
  it('tells all that is known of a slot', () => {
    const Db = named('Db', 'url');
    const c = new ModularContainerBuilder([
      function core(c) {
        c['db'] = Db;
        c.extend('db', never);
        c.slot('db').mustBeTypeOf('object').mustBeInstanceOf(Db).tag('storage');
      },
      function host(c) {
        c.slot('db').lock();
      },
    ]).build();

    expect(describeSlots(c)).to.deep.equal([
      {
        key: 'db',
        kind: 'class',
        className: 'Db',
        lifetime: 'shared',
        isBuilt: false,
        isLocked: true,
        lockedBy: 'host',
        restrictions: ['must be of type object', 'must be an instance of Db'],
        tags: ['storage'],
        extensions: 1,
        dependencies: [{ key: 'url', isOptional: false, isLazy: false, tag: undefined }],
        module: 'core',
      },
    ]);
  });

  it('gives the kind and lifetime of every sort of definition, and builds none', () => {
    const c = new Container();
    Object.assign(c, {
      value: 1,
      fn: c.protect(never),
      shared: never,
      fresh: c.factory(never),
      session: c.scoped(needing()),
    });
    Object.assign(c, { alias: ref('second'), second: ref('session'), dangling: ref('nothing'), loop: ref('loop') });

    expect(describeSlots(c).map(({ key, kind, lifetime }) => `${String(key)} ${kind} ${lifetime}`)).to.deep.equal([
      'value value shared',
      'fn protected shared',
      'shared factory shared',
      'fresh factory fresh',
      'session class scoped',
      'alias alias scoped',
      'second alias scoped',
      'dangling alias undefined',
      'loop alias undefined',
    ]);
  });

  it('agrees with the slots on what is built', () => {
    const c = new Container({
      value: 1,
      read: () => 1,
      unread: () => 1,
      toRead: ref('read'),
      toUnread: ref('unread'),
      loop: ref('loop'),
    });
    Object.assign(c, { fresh: c.factory(() => 1), session: c.scoped(() => 1) });
    const scope = c.createScope();
    ['read', 'fresh', 'session'].forEach((id) => scope.get(id));

    expect(column(scope, 'isBuilt')).to.deep.equal({
      value: true,
      read: true,
      unread: false,
      toRead: true,
      toUnread: false,
      loop: false,
      fresh: false,
      session: true,
    });
    expect(column(c, 'isBuilt')).to.deep.equal(Object.fromEntries(c.keys().map((key) => [key, c.slot(key).isBuilt])));
  });

  it('looks through markers, and does not guess what a function factory reads', () => {
    const Clock = contract('Clock');
    const c = new Container({
      a: 1,
      b: 2,
      opaque: never,
      marked: needing(optional('x'), lazy(optional(Clock)), tagged('t'), ref('a')),
    });
    c['listed'] = c.share(never, ['a']);
    c.slot('b').tag('t');
    const plain = { isOptional: false, isLazy: false, tag: undefined };

    expect(column(c, 'dependencies')).to.deep.equal({
      a: [],
      b: [],
      opaque: undefined,
      listed: [{ ...plain, key: 'a' }],
      marked: [
        { ...plain, key: 'x', isOptional: true },
        { ...plain, key: Clock, isOptional: true, isLazy: true },
        { ...plain, key: 'b', tag: 't' },
        { ...plain, key: 'a' },
      ],
    });
  });

  it('lists a slot that has rules but no definition last, and one that was only looked at not at all', () => {
    const c = new Container();
    c.slot('port').mustBeTypeOf('integer');
    c.slot('looked at');
    c['host'] = 'localhost';

    expect(column(c, 'kind')).to.deep.equal({ host: 'value', port: 'empty' });
  });

  it("shows a scope its parent's slots, and its own in their place", () => {
    const c = new Container({ a: never, b: 1 });
    c.slot('b').lock();
    const scope = c.createScope({ a: 1, own: never });

    expect(column(scope, 'kind')).to.deep.equal({ a: 'value', b: 'value', own: 'factory' });
    expect(column(scope, 'isLocked')).to.deep.equal({ a: false, b: true, own: false });
  });

  it('refuses what is not a container', () => {
    thrown(() => describeSlots(new Map() as any), 'INVALID_ARGUMENT');
  });
});
