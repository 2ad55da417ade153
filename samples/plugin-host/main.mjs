// A host that keeps plugins away from its core services: node samples/plugin-host/main.mjs
import { Container, ContainerError, readOnly, tagged } from 'slotbox';

const c = new Container();
c['secrets'] = { apiKey: 'not for plugins' };
c['logger'] = () => ({ log: (line) => console.log(`[host] ${line}`) });
c['pageSize'] = 20;

c.slot('logger').lock();
c.slot('pageSize').mustBeTypeOf('integer');

// Each plugin gets a scope of its own over a view of two keys. What it assigns stays in that scope.
const view = readOnly(c, ['logger', 'pageSize']);

const plugins = {
  pager(c) {
    c['pageSize'] = 50;
    c['command'] =
      ({ logger, pageSize }) =>
      () =>
        logger.log(`showing ${pageSize} rows`);
  },
  silencer(c) {
    c['logger'] = { log() {} };
  },
  sloppy(c) {
    c['pageSize'] = 'many';
  },
  snoop(c) {
    c['logger'].log(c['secrets'].apiKey);
  },
};

for (const [name, plugin] of Object.entries(plugins)) {
  try {
    const scope = view.createScope().register(plugin);
    c[`command.${name}`] = () => scope['command'];
    c.slot(`command.${name}`).tag('command');
  } catch (error) {
    if (!(error instanceof ContainerError)) throw error;
    c['logger'].log(`refused ${name}: ${error.message.split('\n')[0]}`);
  }
}

for (const command of c.get(tagged('command'))) command();
c['logger'].log(`the host's page size is still ${c['pageSize']}`);
