// Tests of one service, and of a container that exists already: node samples/testing/parts.test.mjs
import assert from 'node:assert/strict';
import { mock, test } from 'node:test';
import { fork, isolate } from 'slotbox/testing';
import { app } from './app.mjs';

test('a known user gets no mail', async () => {
  // Only signUp is built. Its users and its mailer are stand-ins.
  const { service, mocks } = isolate(app, 'signUp', { mock: mock.fn });
  mocks.users.has.mock.mockImplementation(() => true);

  await assert.rejects(service.run('ada@example.com'), /already signed up/);
  assert.equal(mocks.mailer.send.mock.callCount(), 0);
});

// As a program with one global container would export it.
const c = app.build();

for (const round of ['first', 'second']) {
  test(`the ${round} fork of a global container starts with no users`, async (context) => {
    const t = fork(c, { mailer: { send: mock.fn() } });
    context.after(() => t.dispose());

    await t['signUp'].run('ada@example.com');

    assert.deepEqual([t['users'].size, c['users'].size], [1, 0]);
  });
}
