import { expect } from 'chai';
import express from 'express';
import { Container } from 'slotbox';

describe('a warning', () => {
  it('goes to the console where there is no process.emitWarning, once', () => {
    const [{ emitWarning }, { warn }] = [process, console];
    const printed: string[] = [];
    const app = express();
    try {
      (process as any).emitWarning = undefined;
      console.warn = (text) => printed.push(text);
      new Container({ app }).set('app', app);
    } finally {
      process.emitWarning = emitWarning;
      console.warn = warn;
    }
    expect(printed).to.have.length(1);
    expect(printed[0]).to.match(/^\[SLOTBOX_CALLABLE_OBJECT\] SlotboxWarning: /);
  });
});
