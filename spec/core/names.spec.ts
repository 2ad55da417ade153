import { expect } from 'chai';
import { counted, listSome, quote } from '../../lib/core/internal.js';

describe('the wording of messages', () => {
  it('counts in the singular and the plural', () => {
    expect([counted(0, 'value'), counted(1, 'value'), counted(2, 'class', 'classes')]).to.eql([
      '0 values',
      '1 value',
      '2 classes',
    ]);
  });

  it('cuts a list short only when it is too long', () => {
    expect([listSome(['a', 'b'], 2), listSome(['a', 'b', 'c'], 2, quote)]).to.eql(['a, b', '"a", "b" and 1 more']);
  });
});
