import { inspect } from 'node:util';
import { expect } from 'chai';
import { Container, readOnly, ref, tagged } from 'slotbox';
import { describe as describeSlots, graph, trace, validate, validateByBuilding } from 'slotbox/inspect';
import { needing, thrown } from '../core/support.js';
import { reasons, summary } from './support.js';

function host() {
  const c = new Container({
    secretKey: 'x',
    secretDb: (c) => c['secretKey'],
    secretBroken: needing('secretGone'),
    users: needing('logger', 'secretDb', tagged('t')),
    logger: (c) => c['secretDb'],
    alias: ref('secretDb'),
    broken: needing('secretBroken'),
    typo: needing('secretKy'),
  });
  c.slot('secretKey').tag('t');
  c.slot('secretEmpty').mustBeTypeOf('string');
  return { c, view: readOnly(c, ['users', 'logger', 'alias', 'broken', 'typo']) };
}

/** Every object that properties lead to. */
function reachable(root) {
  const found = new Set([root]);
  for (const value of found) {
    if (typeof value === 'object' && value !== null) for (const key of Reflect.ownKeys(value)) found.add(value[key]);
  }
  return [...found];
}

describe('inspecting a read-only view', () => {
  it('names no hidden key, and gives nothing that leads to the container', async () => {
    const { c, view } = host();
    const [own, hosts] = [trace(view), trace(c)];
    c.createScope({ secretOfAScope: () => 1 }).get('secretOfAScope');
    const results = [
      describeSlots(view),
      validate(view),
      await validateByBuilding(view),
      describeSlots(view.createScope()),
      own.stop(),
      own.services,
      String(own),
    ];
    for (const format of ['mermaid', 'dot', 'json'] as const)
      results.push(graph(view, { format, trace: hosts.stop() }));
    results.push(thrown(() => graph(view, { focus: 'secre' })).message);

    expect(inspect(results, { depth: null, showHidden: true, maxStringLength: null }))
      .to.contain('users')
      .and.not.contain('secret');
    expect(reachable(results)).not.to.include(c);
  });

  it('does not vouch for what needs hidden keys', async () => {
    const { view } = host();

    expect(reasons(validate(view))).to.deep.equal({
      users: 'hidden',
      logger: 'factory',
      alias: 'hidden',
      broken: 'hidden',
      typo: 'hidden',
    });
    expect(summary(await validateByBuilding(view))).to.deep.equal([
      'SERVICE_NOT_FOUND broken',
      'SERVICE_NOT_FOUND typo',
    ]);
  });

  it("treats a hidden key as missing for what the view's own scope defines", () => {
    const scope = host().view.createScope({ mine: needing('secretKey', 'logger') });

    expect(summary(validate(scope))).to.deep.equal(['SERVICE_NOT_FOUND mine > secretKey']);
  });

  it('traces the scopes that were opened through it, and no others', () => {
    const c = new Container();
    const view = readOnly(c);
    const recording = trace(view);
    view.createScope({ mine: () => 1 }).get('mine');
    c.createScope({ theirs: () => 1 }).get('theirs');

    expect(recording.stop().services.map(({ key }) => key)).to.deep.equal(['mine']);
  });
});
