// Tests that build the real app and swap one part: node samples/testing/app.test.mjs
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { app } from './app.mjs';

test('a new user gets one welcome mail', async () => {
  const sent = [];
  // The real mailer is locked and needs MAIL_URL. Neither matters: its factory never runs.
  const c = app.override('mailer', { send: (message) => sent.push(message) }).build();

  await c['signUp'].run('ada@example.com');

  await assert.rejects(c['signUp'].run('ada@example.com'), /already signed up/);
  assert.deepEqual(sent, [{ to: 'ada@example.com', subject: 'Welcome' }]);
});

test('nobody is signed up when the mail fails', async () => {
  const c = app.override('mailer', { send: () => Promise.reject(new Error('offline')) }).build();

  await assert.rejects(c['signUp'].run('ada@example.com'), /offline/);
  assert.equal(c['users'].size, 0);
});

test('a fake must fit the slot', () => {
  assert.throws(() => app.override('mailer', {}).build(), { code: 'SATISFY_RESTRICTION' });
});
