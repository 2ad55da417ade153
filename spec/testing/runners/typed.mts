// Compiled, not run: the stand-ins under the real types of each runner. A marked mistake that compiles fails too.
import { mock } from 'node:test';
import { jest as importedJest } from '@jest/globals';
import sinon from 'sinon';
import { defineModule, ModularContainerBuilder } from 'slotbox';
import { fork, isolate } from 'slotbox/testing';
import { expect, vi } from 'vitest';

declare class Payments {
  private secret: string;
  charge(sum: number): Promise<string>;
}

const shop = defineModule('shop')
  .share({ payments: Payments, notify: () => (line: string) => line.length })
  .share({ checkout: ({ payments }) => ({ pay: () => payments.charge(1) }) });
const builder = new ModularContainerBuilder([shop]);

{
  await using isolated = isolate(builder, 'checkout', { mock: vi.fn });
  await using t = fork(builder.build(), { payments: isolated.mocks.payments });
  const { charge } = isolated.mocks.payments;
  charge.mockResolvedValueOnce('ok').mockRejectedValue(new Error()).mockClear();
  charge.mockImplementation(async (sum) => sum.toFixed());
  isolated.mocks.notify.mockReturnValue(1);
  expect(charge).toHaveBeenCalledWith(await t.checkout.pay());
  // @ts-expect-error -- it gives a string
  charge.mockResolvedValue(1);
}

{
  const { charge } = isolate(builder, 'checkout', { mock: jest.fn }).mocks.payments;
  charge.mockResolvedValue('ok').mockRejectedValueOnce(new Error()).mock.calls.at(0);
  // @ts-expect-error -- it gives a string
  charge.mockResolvedValue(1);
}

{
  const { charge } = isolate(builder, 'checkout', { mock: importedJest.fn }).mocks.payments;
  charge.mockResolvedValue('ok').mockRejectedValueOnce(new Error()).mock.calls.at(0);
  // @ts-expect-error -- it gives a promise
  charge.mockReturnValue('ok');
}

{
  const { charge } = isolate(builder, 'checkout', { mock: sinon.stub }).mocks.payments;
  charge.resolves('ok').withArgs(0).rejects(new Error());
  sinon.assert.calledOnceWithExactly(charge, 1);
  // @ts-expect-error -- it gives a string
  charge.resolves(1);
  // @ts-expect-error -- that is Jest's
  charge.mockResolvedValue('ok');
}

{
  const { charge } = isolate(builder, 'checkout', { mock: mock.fn }).mocks.payments;
  charge.mock.mockImplementation(async () => 'ok');
  charge.mock.callCount() satisfies number;
  // @ts-expect-error -- that is sinon's
  charge.resolves('ok');
}
