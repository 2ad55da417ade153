import { expect } from 'chai';
import { Container, ModularContainerBuilder } from 'slotbox';
import { CompilerContainerBuilder, loadClassesAsync, loadModulesAsync, loadServicesAsync } from 'slotbox/config';
import { rejected, thrown } from '../core/support.js';
import { outputOf } from '../support/project.js';
import { useConfigs } from './support.js';

describe('the import option', () => {
  const project = useConfigs();
  class Own {}

  it('loads files by their paths and packages by their names, on a cold start, a warm one and as a module', async () => {
    const p = project({
      'c.json': {
        components: [
          { id: 'file', class: './classes.js#Person' },
          { id: 'package', class: 'chai#Person' },
        ],
      },
    });
    const asked: string[] = [];
    const builder = new CompilerContainerBuilder(p.path('c.json'), {
      import: async (path) => (asked.push(path), { Person: Own }),
    });

    for (const each of [builder, builder, new ModularContainerBuilder([builder])]) {
      const c = await each.buildAsync();
      expect([c['file'].constructor, c['package'].constructor]).to.deep.equal([Own, Own]);
    }
    expect([...new Set(asked)]).to.deep.equal([p.path('classes.js'), 'chai']);
  });

  it("gives all of a CommonJS file's exports with Node's own import, whatever its path holds", () => {
    const p = project({
      'c#1/classes.js': 'Object.assign(module.exports, { Hidden: class Hidden {} });',
      'c#1/c.json': { components: [{ id: 'a', class: './classes.js#Hidden' }] },
      'main.mjs': `
        import { CompilerContainerBuilder } from 'slotbox/config';
        console.log((await new CompilerContainerBuilder('c#1/c.json', { import: (path) => import(path) }).buildAsync()).a);`,
    });

    expect(outputOf(p.node('main.mjs'))).to.equal('Hidden {}\n');
  });

  it('serves the folder loaders', async () => {
    const folder = project({ 's/own.js': 'throw new Error();' }).path('s');
    const giving = (exported) => ({ import: async () => ({ __esModule: true, default: exported }) });
    const c = new Container();
    await loadClassesAsync(c, folder, giving(Own));
    await loadServicesAsync(c, folder, giving({ services: { listed: { callback: Own } } }));

    expect([c['own'].constructor, c['listed'].constructor]).to.deep.equal([Own, Own]);
    expect(await loadModulesAsync(folder, giving({ id: 'm', install() {} }))).to.have.nested.property('0.id', 'm');
  });

  it('is refused by build(), and when it is no function or gives no module', async () => {
    const file = project({ 'c.json': { components: [{ id: 'a', class: './classes.js#Person' }] } }).path('c.json');
    const builder = (importer) => new CompilerContainerBuilder(file, { import: importer });

    expect(thrown(() => builder(async () => ({})).build(), 'ASYNC_MODULE').message).to.contain('buildAsync()');
    expect(thrown(() => builder(true), 'INVALID_ARGUMENT').message).to.contain('(path) => import(path)');
    expect((await rejected(builder(async () => {}).buildAsync())).message).to.contain('gave undefined');
  });
});
