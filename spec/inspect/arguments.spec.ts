import { expect } from 'chai';
import { ModularContainerBuilder } from 'slotbox';
import { describe as describeSlots, graph, trace, validate } from 'slotbox/inspect';
import { Application } from 'slotbox/modules';

describe('inspecting what is not a container', () => {
  it('says how to get one', () => {
    for (const inspect of [describeSlots, graph, trace, validate] as ((value: any) => unknown)[]) {
      expect(() => inspect(new ModularContainerBuilder([]))).to.throw('not a builder. Pass builder.build().');
      expect(() => inspect(Promise.resolve())).to.throw('Await it first.');
      expect(() => inspect(new Application())).to.throw('boot()');
      expect(() => inspect(5)).to.throw(/not a number\.$/);
    }
  });
});
