import { expect } from 'chai';
import { CompilerContainerBuilder, loadConfig } from 'slotbox/config';
import { thrown } from '../core/support.js';
import { useConfigs } from './support.js';

describe('a config from loadConfig, given to a builder', () => {
  const project = useConfigs();
  const files = {
    'app/c.json': { imports: 'more/c.json', components: [{ id: 'person', class: '../classes.js#Person' }] },
    'app/more/c.json': { components: [{ id: 'logger', class: '../../classes.js#Logger' }] },
  };

  it('keeps its paths relative to its file, also in a copy with more components', () => {
    const p = project(files);
    const config = loadConfig(p.path('app/c.json'));
    const copy = { ...config, components: [{ id: 'port', value: 80 }, ...config.components] };
    const { Person, Logger } = require(p.path('classes.js'));

    for (const given of [config, copy]) {
      const c = new CompilerContainerBuilder(given).build();
      expect([c['person'].constructor, c['logger'].constructor]).to.deep.equal([Person, Logger]);
    }
  });

  it('gives way to baseDir', () => {
    const p = project(files);
    const builder = new CompilerContainerBuilder(loadConfig(p.path('app/c.json')), { baseDir: p.path('app/more') });

    expect(thrown(() => builder.build(), 'INVALID_CONFIG').message).to.contain('"../classes.js" names no file');
  });
});
