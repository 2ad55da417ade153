import { expect } from 'chai';
import { Application } from 'slotbox/modules';
import { counted, tick } from './support.js';

describe('a build that ends while a module that is later rolled back holds its slot', () => {
  for (const [outcome, calls] of [
    ['succeeded', 1],
    ['failed', 2],
  ] as const) {
    it(`has run ${calls === 1 ? 'once' : 'twice'} by the next read if it ${outcome}`, async () => {
      const db = counted(async () => {
        await tick();
        if (db.calls < calls) throw new Error('down');
        return 'db';
      });
      const host = (c) => {
        c.set('db', db).get('db');
      };
      const plugin = async (c) => {
        c['db'] = 'mine';
        await tick();
        await tick();
        throw new Error('broken');
      };
      const c = await new Application({ onError() {} }).add(host).add(plugin, { optional: true }).boot();
      expect([await c['db'], db.calls]).to.eql(['db', calls]);
    });
  }
});
