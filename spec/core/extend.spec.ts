import { expect } from 'chai';
import { Container } from 'slotbox';
import { counted, thrown } from './support.js';

describe('extend', () => {
  it('works on factories, values, arrays and protected functions, in the order added', () => {
    const c = new Container({ made: () => 'a', value: 'a', list: ['a'], suffix: 'c' });
    c['fn'] = c.protect(() => 'a');
    for (const id of ['made', 'value'])
      c.extend(id, (text) => `${text}b`).extend(id, (text, given) => text + given['suffix']);
    c.extend('list', (list) => {
      list.push('b');
    });
    c.extend('fn', (fn) => () => `${fn()}b`);
    expect([c['made'], c['value'], c['list'], c['list'], c['fn']()]).to.eql([
      'abc',
      'abc',
      ['a', 'b'],
      ['a', 'b'],
      'ab',
    ]);
  });

  it('waits for the next read, unless the service has been read', () => {
    const c = new Container({ unread: 1, read: 1, built: () => 1 });
    const ran: string[] = [];
    c.get('read');
    c.get('built');
    for (const id of c.keys() as string[])
      c.extend(id, (n) => {
        ran.push(id);
        return n + 1;
      });
    expect([ran, c.slot('unread').isBuilt]).to.eql([['read', 'built'], false]);
    expect({ ...c }).to.eql({ unread: 2, read: 2, built: 2 });
    expect(ran).to.eql(['read', 'built', 'unread']);
  });

  it('keeps the lifetime', () => {
    const c = new Container();
    const extension = counted(() => undefined);
    c['fresh'] = c.factory(class {});
    c.get('fresh');
    c.extend('fresh', extension);
    expect(c['fresh']).to.not.equal(c['fresh']);
    expect(extension.calls).to.equal(2);
  });

  it('names the slip when an object turns into a primitive, but allows null', () => {
    const c = new Container({ list: () => [], other: () => [] });
    c.extend('list', (list) => list.push(1)).extend('other', () => null);
    expect(thrown(() => c['list'], 'INVALID_EXTENSION').message)
      .to.include('"list" into a number')
      .and.include('list.push(x)');
    expect(c['other']).to.equal(null);
  });

  it('changes nothing when it fails on a built service', () => {
    const c = new Container({ list: () => [] });
    const list = c['list'];
    const error = new Error('no');
    expect(
      thrown(() =>
        c.extend('list', () => {
          throw error;
        }),
      ),
    ).to.equal(error);
    thrown(() => c.extend('list', () => 1), 'INVALID_EXTENSION');
    expect(c['list']).to.equal(list);
    expect(c.newInstance('list')).to.eql([]);
  });

  it('is dropped when the id is assigned again', () => {
    const c = new Container({ a: 1 }).extend('a', (a) => a + 1);
    expect(c.set('a', 1)['a']).to.equal(1);
  });

  it('refuses an undefined id and what is no function', () => {
    const c = new Container({ a: 1 });
    thrown(() => c.extend('b', () => {}), 'SERVICE_NOT_FOUND');
    thrown(() => c.extend('a', 1 as any), 'INVALID_ARGUMENT');
    expect(c.keys()).to.eql(['a']);
  });
});
