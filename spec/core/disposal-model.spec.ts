import { expect } from 'chai';
import fc from 'fast-check';
import { borrowed, Container, lazy } from 'slotbox';

const COUNT = 7;
const index = fc.nat(COUNT - 1);
const service = fc.record({
  lifetime: fc.constantFrom('share', 'share', 'share', 'scoped', 'factory'),
  /** `passedOn` gives its first dependency in place of an object of its own. */
  product: fc.constantFrom('own', 'own', 'own', 'borrowed', 'passedOn'),
  needs: fc.uniqueArray(index, { maxLength: 2 }),
  lazyNeeds: fc.uniqueArray(index, { maxLength: 1 }),
  callsLazy: fc.boolean(),
  disposerReads: fc.option(index),
});

/** Builds the services, and keeps an account of its own of who made, holds and disposed what. */
class World {
  readonly root = new Container({ owner: 'root' });
  readonly made: any[] = [];
  readonly disposed: any[] = [];
  readonly lateReads = new Set<string>();

  constructor(readonly services) {
    services.forEach(({ lifetime, needs, lazyNeeds }, i) => {
      const dependencies = ['owner', 'self', ...needs.map(String), ...lazyNeeds.map((need) => lazy(String(need)))];
      this.root[i] = this.root[lifetime]((...args) => this.#make(i, args), dependencies);
    });
    this.root['self'] = this.root.factory((c) => c);
  }

  #make(i, [owner, c, ...args]) {
    const { lifetime, product, needs, disposerReads } = this.services[i];
    if (product === 'passedOn' && needs.length > 0) return args[0];
    const self = {
      i,
      owner,
      isOwned: lifetime !== 'factory' && product !== 'borrowed',
      holds: args.slice(0, needs.length),
      lazies: args.slice(needs.length),
      dispose: () => {
        if (disposerReads !== null) this.#readLate(c, disposerReads, owner);
        this.disposed.push(self);
      },
    };
    this.made.push(self);
    return product === 'borrowed' ? borrowed(self) : self;
  }

  /** A disposer gets a service that has not been disposed, or an error if that, or what it must be built from, has. */
  #readLate(c, i, owner) {
    if (owner === 'root' && this.services[i].lifetime === 'scoped') return;
    const wasMade = this.made.length;
    try {
      const read = c[i];
      expect(this.disposed).to.not.include(read);
      this.lateReads.add(this.made.length > wasMade ? 'built' : 'cached');
    } catch (error: any) {
      if (error.code !== 'DISPOSED') throw error;
      const sources = (j) => [
        j,
        ...(this.services[j].product === 'passedOn' ? this.services[j].needs.slice(0, 1).flatMap(sources) : []),
      ];
      expect(this.disposed.map((each) => each.i)).to.include(sources(Number(error.id)).at(-1));
      this.lateReads.add('refused');
    }
  }
}

/** Dependencies point to later services, so there is no cycle, and only scoped services need scoped ones. */
function tidy(drawn) {
  const mayNeed = (i) => (j) => j > i && (drawn[i].lifetime === 'scoped' || drawn[j].lifetime !== 'scoped');
  return drawn.map((each, i) => ({
    ...each,
    needs: each.needs.filter(mayNeed(i)),
    lazyNeeds: each.lazyNeeds.filter(mayNeed(i)),
    disposerReads: each.disposerReads === i ? null : each.disposerReads,
  }));
}

const below = (self) => self.holds.flatMap((held) => [held, ...below(held)]);

describe('disposing random services', () => {
  it('closes what each scope owns once, dependents first also through lazy, while the rest can be read', async () => {
    const seen = new Set<string>();
    const services = fc.array(service, { minLength: COUNT, maxLength: COUNT });
    const property = fc.asyncProperty(
      services,
      fc.array(index, { minLength: 2, maxLength: 6 }),
      async (drawn, reads) => {
        const world = new World(tidy(drawn));
        const { root, made, disposed } = world;
        const scope = root.createScope({ owner: 'scope' });
        for (const i of reads) scope.get(String(i));
        // The list grows while it is walked.
        for (const self of made) {
          if (!world.services[self.i].callsLazy) continue;
          const before = made.length;
          self.holds.push(...self.lazies.map((read) => read()));
          if (self.isOwned && made.slice(before).some(({ isOwned }) => isOwned)) seen.add('lazy');
        }
        const beforeDisposal = new Set(made);
        const ownedBy = (owner) => made.filter((self) => self.isOwned && self.owner === owner);

        await scope.dispose();
        expect(disposed).to.have.members(ownedBy('scope'));
        await root.dispose();
        expect(disposed).to.have.members([...ownedBy('scope'), ...ownedBy('root')]);
        disposed.forEach((self, position) => {
          // What a disposer builds may be given something whose own disposer is the one that is running.
          if (beforeDisposal.has(self))
            expect(disposed.slice(0, position).filter((earlier) => below(self).includes(earlier))).to.eql([]);
        });
        world.lateReads.forEach((kind) => seen.add(kind));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 500) });
    expect([...seen]).to.have.members(['lazy', 'built', 'cached', 'refused']);
  });
});
