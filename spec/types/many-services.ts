/** A program of `modules` modules with five services each, every one built from the services before it. */
export function manyServices(modules: number): string {
  const indexes = [...Array(modules).keys()];
  const module = (m: number) => {
    const before = m === 0 ? `a${m}` : `e${m - 1}`;
    return `
class Class${m} { static inject = ['a${m}', 'b${m}'] as const; readonly is${m} = true; constructor(readonly a: number, readonly b: string) {} }
interface Services${m} { a${m}: number; b${m}: string; c${m}: Class${m}; d${m}: Promise<Class${m}>; e${m}: number }
const module${m} = (c: Registry<Services${m}${m === 0 ? '' : ` & Services${m - 1}`}>) => {
  c['a${m}'] = ${m};
  c['b${m}'] = (c) => c['${before}'].toFixed();
  c.set('c${m}', Class${m});
  c['d${m}'] = async (c) => c['c${m}'];
  c['e${m}'] = c.factory((built) => built.a, ['d${m}']);
};`;
  };
  const last = modules - 1;
  return `import { ModularContainerBuilder, readOnly, type Registry } from 'slotbox';
import { typeOf } from './support.js';
${indexes.map(module).join('\n')}
const listed = new ModularContainerBuilder([${indexes.map((m) => `module${m}`).join(', ')}]);
const chained = new ModularContainerBuilder()${indexes.map((m) => `.add(module${m})`).join('')};
${['listed', 'chained']
  .map(
    (builder) => `{
  const c = ${builder}.override('c${last}', Class${last}).add((c) => { c['b0'] = (c) => c['b${last}']; }).build();
  ${indexes.map((m) => `typeOf(c['c${m}']).is<Class${m}>(); typeOf(c.get('b${m}')).is<string>();`).join('\n  ')}
  typeOf(readOnly(c, ['a0']).createScope({ user: 'ann' })['a0']).is<number>();
  // @ts-expect-error no such id
  c.get('a${modules}');
  // @ts-expect-error a wrong value
  c.set('a${last}', 'text');
}`,
  )
  .join('\n')}
`;
}
