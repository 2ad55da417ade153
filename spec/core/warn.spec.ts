import { expect } from 'chai';
import express from 'express';
import { Container, defineModule } from 'slotbox';
import { warnOnce } from '../../lib/core/internal.js';
import { useWarnings } from './warnings.js';

describe('a warning', () => {
  it('goes to the console where there is no process.emitWarning, once and with its detail', () => {
    const [{ emitWarning }, { warn }] = [process, console];
    const printed: string[] = [];
    const app = express();
    try {
      (process as any).emitWarning = undefined;
      console.warn = (text) => printed.push(text);
      new Container({ app }).set('app', app);
      warnOnce({}, 'CODE', 'A doubt.', 'Some advice.');
    } finally {
      process.emitWarning = emitWarning;
      console.warn = warn;
    }
    expect(printed).to.have.length(2);
    expect(printed[0]).to.match(/^\[SLOTBOX_CALLABLE_OBJECT\] SlotboxWarning: /);
    expect(printed[1]).to.equal('[CODE] SlotboxWarning: A doubt.\nSome advice.');
  });
});

describe('a class as a computed key', () => {
  const warnings = useWarnings();
  const values = { [class Mailer {} as any]: 1 };

  it("is warned of among a container's values, and refused by defineModule", () => {
    new Container(values).createScope(values);
    expect(warnings.map(({ code }) => code)).to.eql(['SLOTBOX_COMPUTED_KEY']);
    expect(() => defineModule('mail').share(values)).to.throw('computed key');
  });
});
