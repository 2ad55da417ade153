import { expect } from 'chai';
import type { Container } from 'slotbox';
import { Application } from 'slotbox/modules';

/** The error that `work` throws, which must have `code`. */
export function thrown(work: () => unknown, code: string): any {
  try {
    work();
  } catch (error: any) {
    expect(error.code, error.stack).to.equal(code);
    return error;
  }
  return expect.fail(`nothing was thrown, but ${code} was expected`);
}

/** A factory that must not run. */
export const forbidden = () => expect.fail('a real factory ran');

export const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** The warnings that `work` causes, each as its code and its message. */
export function warningsOf(work: () => unknown): string[] {
  const warnings: string[] = [];
  const { emitWarning } = process;
  process.emitWarning = (message, options: any) => void warnings.push(`${options.code}: ${message}`);
  try {
    work();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings;
}

/** Boots an application with `plugin`, and gives the writable container of another of its modules. */
export async function hostOf(plugin: object): Promise<Container> {
  let container;
  await new Application()
    .add(plugin)
    .add({ id: 'host', install: (c) => void (container = c) })
    .boot();
  return container;
}
