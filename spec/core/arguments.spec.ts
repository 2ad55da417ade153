import { expect } from 'chai';
import { Container, ref } from 'slotbox';
import { needing, tick } from './support.js';

describe('the arguments of newInstance', () => {
  function setUp() {
    const c = new Container({
      db: 'DB',
      plain: (given, ...args) => [given['db'], ...args],
      object: needing('db'),
      alias: ref('object'),
    });
    return c.set(
      'listed',
      c.share((...args) => args, ['db']),
    );
  }

  it("come after a factory's container, and after listed dependencies", () => {
    const { newInstance } = setUp();
    const made = [
      newInstance('plain', ['Ada', 1]),
      newInstance('listed', ['Ada', 1]),
      newInstance('object', ['Ada', 1]).args,
      newInstance('alias', ['Ada', 1]).args,
    ];
    expect(made).to.eql(Array(4).fill(['DB', 'Ada', 1]));
  });

  it('are passed as they are, to that one build alone', () => {
    const c = setUp();
    const args = [ref('db'), () => 1, Promise.resolve()];
    expect(c.newInstance('object', args).args.slice(1)).to.have.ordered.members(args);
    expect([c['object'].args, c['plain']]).to.eql([['DB'], ['DB']]);
  });

  it('reach async factories, whose results are extended', async () => {
    const c = new Container({
      greeting: 'Hi',
      a: async (given, name) => (await tick(), `${given['greeting']} ${name}`),
    });
    c['b'] = c.share(async (greeting, name) => `${greeting} ${name}`, ['greeting']);
    for (const id of ['a', 'b'])
      expect(await c.extend(id, (text) => `${text}!`).newInstance(id, ['Ada'])).to.equal('Hi Ada!');
  });

  it('are ignored if they are no array', () => {
    expect(['plain', 'listed'].map(setUp().newInstance)).to.eql([['DB'], ['DB']]);
  });
});
