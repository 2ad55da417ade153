import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { ModularContainerBuilder } from 'slotbox';
import { CompilerContainerBuilder } from 'slotbox/config';
import { thrown } from '../core/support.js';
import { outputOf } from '../support/project.js';
import { build, messagesOf, useConfigs, withComponents } from './support.js';

const componentsOf = (names) => names.map((name, index) => ({ id: `s${index}`, class: name }));
const classNames = (c) => c.keys().map((id) => c.get(id).constructor.name);
const packageOf = (folder, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': manifest, ...files }).map(([name, content]) => [`${folder}/${name}`, content]),
  );

describe('the name of a class', () => {
  const project = useConfigs();

  it('can be bare, with a namespace in either spelling', () => {
    const names = [
      'Person',
      '\\Person',
      'Sample.Person',
      'Sample\\Person',
      '\\Sample\\Person',
      'Alone',
      'Flat\\Name',
      'Café',
      'Inner',
    ];
    const c = build(
      project({
        ...withComponents(componentsOf(names), {
          compiler: { autoloaders: ['classes.js', './alone', '.\\lib\\more.js', './inner.mjs'] },
        }),
        'alone.js': 'module.exports = class Alone {};',
        'lib/more.js': "module.exports = { 'Flat\\\\Name': class Flat {}, Café: class Café {} };",
        'inner.mjs': 'export default { Inner: class Inner {} };',
      }),
    );
    expect(classNames(c)).to.deep.equal([...Array(5).fill('Person'), 'Alone', 'Flat', 'Café', 'Inner']);
  });

  it('can be an export of CommonJS, an ES module or TypeScript', () => {
    const names = [
      './a.cjs',
      './b.mjs',
      './b.mjs#Named',
      './t.ts',
      './t.js#Typed',
      './t#Typed',
      '.\\mes données\\c#\\d.js#D',
      './classes.js#Sample.Person',
    ];
    const c = build(
      project({
        ...withComponents(componentsOf(names)),
        'a.cjs': 'module.exports = class A {};',
        'b.mjs': 'export default class B {} export class Named {}',
        't.ts': 'export default class C { x?: number; } export class Typed {}',
        'mes données/c#/d.js': 'exports.D = class D {};',
      }),
    );
    expect(classNames(c)).to.deep.equal(['A', 'B', 'Named', 'C', 'Typed', 'Typed', 'D', 'Person']);
  });

  it('can be in a package, found from the file or from vendor_dir', () => {
    const c = build(
      project({
        'conf/c.json': {
          compiler: { vendor_dir: '../vendor' },
          components: componentsOf([
            'near#Near',
            '@acme/kit/sub',
            'plain#default',
            'nested#Nested',
            'node:events#EventEmitter',
          ]),
        },
        ...packageOf('conf/node_modules/near', {}, { 'index.js': 'exports.Near = class Near {};' }),
        ...packageOf(
          'vendor/@acme/kit',
          { name: '@acme/kit', exports: { './sub': './lib/s.js' } },
          { 'lib/s.js': 'module.exports = class Sub {};' },
        ),
        ...packageOf('vendor/plain', { main: 'p.js' }, { 'p.js': 'module.exports = class Vendored {};' }),
        ...packageOf('node_modules/plain', {}, { 'index.js': 'module.exports = class Installed {};' }),
        ...packageOf('vendor/node_modules/nested', {}, { 'index.js': 'exports.Nested = class Nested {};' }),
      }),
      'conf/c.json',
    );
    expect(classNames(c)).to.deep.equal(['Near', 'Sub', 'Vendored', 'Nested', EventEmitter.name]);
  });

  it('needs buildAsync for top-level await and for a package that only import finds', () => {
    const p = project({
      'a.json': { components: componentsOf(['./late.mjs#Late']) },
      'b.json': { components: componentsOf(['modern#Modern']) },
      'late.mjs': 'await null; export class Late {}',
      ...packageOf('node_modules/modern', { exports: { import: './m.mjs' } }, { 'm.mjs': 'export class Modern {}' }),
      'main.mjs': `
        import { ModularContainerBuilder } from 'slotbox';
        import { CompilerContainerBuilder } from 'slotbox/config';
        for (const file of ['a.json', 'b.json']) {
          const builder = new CompilerContainerBuilder(file);
          try { builder.build(); } catch (error) { console.log(error.code, error.message.split('. ').at(-1)); }
          console.log((await builder.buildAsync()).s0, (await new ModularContainerBuilder([builder]).buildAsync()).s0);
        }`,
    });
    const refusal = 'ASYNC_MODULE Use await builder.buildAsync().';
    for (const start of ['cold', 'warm'])
      expect(outputOf(p.node('main.mjs')), start).to.equal(
        `${refusal}\nLate {} Late {}\n${refusal}\nModern {} Modern {}\n`,
      );
  });

  it('says that TypeScript needs a loader', () => {
    const p = project({ ...withComponents(componentsOf(['./t.ts#T'])), 't.ts': 'export class T { x: number = 1; }' });
    const flags = 'typescript' in process.features ? ['--no-experimental-strip-types'] : [];
    const { stderr } = p.node(
      ...flags,
      '-e',
      "new (require('slotbox/config').CompilerContainerBuilder)('c.json').build()",
    );
    expect(stderr).to.contain('Component "s0": "./t.ts" failed to load: t.ts is TypeScript, which needs a loader.');
  });

  it('that leads nowhere names the component and a near match', () => {
    const names = [
      './clases.js#Person',
      'classes.js#Person',
      'absent#A',
      './classes.js#Persn',
      'Sample.Persn',
      'classes.js',
      './named.mjs',
      'answer',
      'make',
      './throws.js',
    ];
    const components = [
      ...componentsOf(names),
      { id: 'f', factory: 'Person' },
      { id: 'g', factory: './classes.js#Person.craete' },
    ];
    expect(
      messagesOf(
        project({
          ...withComponents(components),
          'named.mjs': 'export class A {}',
          'throws.js': "throw new Error('Not today.');",
        }),
      ),
    ).to.deep.equal([
      'Component "s0": "./clases.js" names no file. Did you mean "classes.js"?',
      'Component "s1": "classes.js" names no installed package. Did you mean "./classes.js"?',
      'Component "s2": "absent" names no installed package. Install it, or start a path with "./".',
      'Component "s3": "./classes.js" has no export "Persn". Did you mean "Person"?',
      'Component "s4": no autoloader exports "Sample.Persn". Did you mean "Sample.Person"?',
      'Component "s5": no autoloader exports "classes.js". Did you mean "./classes.js"?',
      'Component "s6": "./named.mjs" has no default export. It has "A".',
      'Component "s7": "answer" is a number, not a class. Name a class, as in "./file.js#Export".',
      'Component "s8": "make" is a function, not a class. Use "factory" for a function.',
      'Component "s9": "./throws.js" failed to load: Not today.',
      'Component "f": "Person" is a class. Use "class" for it, or name a static method.',
      'Component "g": "./classes.js" has no export "Person.craete". Did you mean "Person.create"?',
    ]);
  });

  it('keeps what a module threw as the cause', () => {
    const p = project({
      ...withComponents(componentsOf(['./throws.js'])),
      'throws.js': "throw new RangeError('Not today.');",
    });
    expect(
      thrown(() => new ModularContainerBuilder([new CompilerContainerBuilder(p.path('c.json'))]).build()).cause,
    ).to.be.instanceOf(RangeError);
  });

  it('is refused if two autoloaders disagree about it', () => {
    const files = { 'other.js': "exports.Person = class {}; exports.Logger = require('./classes.js').Logger;" };
    const p = project({
      ...files,
      ...withComponents(componentsOf(['Person', 'Logger']), {
        compiler: { autoloaders: ['./classes.js', './other.js'] },
      }),
    });
    expect(messagesOf(p)).to.deep.equal([
      'Component "s0": both classes.js and other.js export "Person". Name one, as in "./file.js#Person".',
    ]);
  });

  it('is not blamed for an autoloader that is missing', () => {
    expect(
      messagesOf(project(withComponents(componentsOf(['Person']), { compiler: { autoloaders: './clases.js' } }))),
    ).to.deep.equal(['Autoloader: "./clases.js" names no file. Did you mean "classes.js"?']);
  });
});
