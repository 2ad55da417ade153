import { expect } from 'chai';
import { ContainerError } from 'slotbox';

/** The error that `fn` throws. With a code, it must be one of ours with that code. */
export function thrown(fn, code?) {
  try {
    fn();
  } catch (error) {
    return checked(error, code);
  }
  return expect.fail('Nothing was thrown.');
}

export function rejected(promise, code?) {
  return promise.then(
    () => expect.fail('Nothing was rejected.'),
    (error) => checked(error, code),
  );
}

function checked(error, code) {
  if (code !== undefined) {
    expect(error, error.stack).to.be.instanceOf(ContainerError);
    expect(error.code, error.message).to.equal(code);
  }
  return error;
}

export const tick = () => new Promise((resolve) => setImmediate(resolve));

/** A promise that the spec settles when it chooses. */
export function gate() {
  const result: any = {};
  result.promise = new Promise((open, fail) => Object.assign(result, { open, fail }));
  return result;
}

/** Wraps `fn` to count its calls. */
export function counted(fn: any = () => ({})) {
  const wrapper = (...args) => {
    wrapper.calls++;
    return fn(...args);
  };
  wrapper.calls = 0;
  return wrapper;
}

/** A class that keeps its arguments. */
export function needing(...inject) {
  return class Service {
    static inject = inject;
    args;
    constructor(...args) {
      this.args = args;
    }
  };
}
