// Nanoseconds per object, in passes of 10,000. Arguments: the way objects are made, and who calls the nine callbacks.
import assert from 'node:assert/strict';
import { Container, contract } from '../../../dist/cjs/index.js';
import { measure, report } from '../harness.mjs';

const [way, caller] = process.argv.slice(2);
const COUNT = 10_000;

class Base {
  total = 0;
  render() {}
}
class Widget extends Base {}
const Renderable = contract('Renderable', ['render']);

const extensions = [
  [
    Widget,
    (widget) => {
      widget.total += 1;
    },
  ],
  [
    Widget,
    (widget) => {
      widget.total += 2;
    },
  ],
  [
    Widget,
    (widget) => {
      widget.total += 3;
    },
  ],
  [
    Base,
    (widget) => {
      widget.total += 4;
    },
  ],
  [
    Base,
    (widget) => {
      widget.total += 5;
    },
  ],
  [
    Base,
    (widget) => {
      widget.total += 6;
    },
  ],
  [
    Renderable,
    (widget) => {
      widget.total += 7;
    },
  ],
  [
    Renderable,
    (widget) => {
      widget.total += 8;
    },
  ],
  [
    Renderable,
    (widget) => {
      widget.total += 9;
    },
  ],
];
const callbacks = extensions.map(([, callback]) => callback);

// 'none' never loads the entry point. 'elsewhere' uses it, on another container.
const extendByType =
  ['container', 'elsewhere'].includes(caller) && (await import('../../../dist/cjs/modules/index.js')).extendByType;
function extendAll(c) {
  for (const [type, callback] of extensions) extendByType(c, type, callback);
  return c;
}
const open = () => (caller === 'container' ? extendAll(new Container()) : new Container());
if (caller === 'elsewhere') assert.equal(extendAll(new Container({ widget: Widget })).get('widget').total, 45);

const ids = Array.from({ length: COUNT }, (_, i) => `widget${i}`);
const makers = {
  new: () => () => new Widget(),
  fresh() {
    const { get, set, factory } = open();
    set('widget', factory(Widget));
    return () => get('widget');
  },
  shared() {
    const { get, set } = open();
    return (i) => {
      set(ids[i], Widget);
      return get(ids[i]);
    };
  },
};

const objects = new Array(COUNT);
function pass() {
  const make = makers[way]();
  for (let i = 0; i < COUNT; i++) {
    const object = (objects[i] = make(i));
    if (caller === 'loop') for (const callback of callbacks) callback(object);
  }
}

const ns = await measure(
  (passes) => {
    for (let i = 0; i < passes; i++) pass();
  },
  { warmUpMs: 300 },
);
assert.equal(new Set(objects).size, COUNT);
assert.ok(objects.every(({ total }) => total === (caller === 'loop' || caller === 'container' ? 45 : 0)));
report(ns / COUNT);
