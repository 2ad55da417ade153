import { expect } from 'chai';
import fc from 'fast-check';
import { Container } from 'slotbox';
import { tick } from './support.js';

const COUNT = 6;
const index = fc.nat(COUNT - 1);
const rarely = fc.nat(9).map((n) => n === 9);
const service = fc.record({
  style: fc.constantFrom('async', 'async', 'class'),
  lifetime: fc.constantFrom('share', 'share', 'factory', 'scoped'),
  needs: fc.uniqueArray(index, { maxLength: 2 }),
  mayLoop: rarely,
  throws: rarely,
  disposerThrows: rarely,
});

/** The error codes that a read may end in; none if it must succeed. Which fault comes first depends on timing. */
function faults(services, i, inScope, above: [number, boolean][] = []) {
  const { lifetime, needs, throws } = services[i];
  if (lifetime === 'scoped' && !inScope) return ['SCOPE_REQUIRED'];
  const here = inScope && lifetime !== 'share';
  if (above.some(([j, there]) => j === i && there === here)) return ['CIRCULAR_DEPENDENCY'];
  return [
    ...needs.flatMap((need) => faults(services, need, here, [...above, [i, here]])),
    ...(throws ? ['FACTORY'] : []),
  ];
}

describe('async services in any order of events', () => {
  it('never hang, fail only where they must, are built once and are disposed dependents first', async () => {
    const seen = new Set();
    const reads = fc.array(fc.tuple(index, fc.nat(2)), { minLength: 1, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(
        fc.scheduler(),
        fc.array(service, { minLength: COUNT, maxLength: COUNT }),
        reads,
        async (s, drawn, reads) => {
          const services = drawn.map((drawnOne, i) => ({
            ...drawnOne,
            needs: drawnOne.needs.filter((need) => drawnOne.mayLoop || need > i),
          }));
          const pause = () => s.schedule(Promise.resolve());
          const [made, disposed]: any[][] = [[], []];
          const c = new Container({ where: 'root' });
          services.forEach(({ style, lifetime, needs, throws, disposerThrows }, i) => {
            const ids = needs.map(String);
            const make = (where, ...args) => {
              if (throws) throw { code: 'FACTORY' };
              const self = {
                i,
                where,
                args,
                lifetime,
                disposerThrows,
                async dispose() {
                  await pause();
                  disposed.push(self);
                  if (disposerThrows) throw self;
                },
              };
              made.push(self);
              return self;
            };
            c[String(i)] =
              style === 'class'
                ? c[lifetime](make, ['where', ...ids])
                : c[lifetime](async (given) => {
                    const args = await Promise.all(
                      ids.map(async (id) => {
                        await pause();
                        return given.getAsync(id);
                      }),
                    );
                    await pause();
                    return make(given['where'], ...args);
                  });
          });
          const readers = [c.createScope({ where: 'one' }), c.createScope({ where: 'two' }), c];

          const outcomes = await s.waitFor(
            Promise.allSettled(
              reads.map(async ([i, at]) => {
                await pause();
                return readers[at].getAsync(String(i));
              }),
            ),
          );
          outcomes.forEach((outcome, n) => {
            const possible = faults(services, reads[n][0], reads[n][1] < 2);
            if (outcome.status === 'rejected') expect(possible, outcome.reason.message).to.include(outcome.reason.code);
            else expect([possible, outcome.value.i]).to.eql([[], reads[n][0]]);
            seen.add(outcome.status === 'rejected' ? outcome.reason.code : 'ok');
          });

          // A failed build may have left reads of its own behind.
          while (s.count() > 0) await s.waitIdle().then(tick);
          const reported: any[] = [];
          for (const reader of readers)
            await s.waitFor(reader.dispose().catch((error) => reported.push(...error.errors)));

          const kept = made.filter(({ lifetime }) => lifetime !== 'factory');
          expect(new Set(kept.map(({ i, where }) => `${i} ${where}`)).size).to.equal(kept.length);
          expect(disposed).to.have.members(kept);
          expect(reported).to.have.members(kept.filter(({ disposerThrows }) => disposerThrows));
          const below = ({ args }) => args.flatMap((arg) => [arg, ...below(arg)]);
          disposed.forEach((one, position) =>
            expect(disposed.slice(0, position).filter((earlier) => below(one).includes(earlier))).to.eql([]),
          );
        },
      ),
      { seed: 1, numRuns: Number(process.env.RUNS ?? 300) },
    );
    expect([...seen]).to.have.members(['ok', 'FACTORY', 'SCOPE_REQUIRED', 'CIRCULAR_DEPENDENCY']);
  });
});
