import { atMost, figure, race, table, targets } from '../harness.mjs';

const byType = new URL('../modules/by-type.mjs', import.meta.url);
const boot = new URL('../modules/boot.mjs', import.meta.url);
const plugins = new URL('../modules/plugins.mjs', import.meta.url);

const casesOf = (worker, names) => Object.fromEntries(names.map((name) => [name, [worker, ...name.split(' ')]]));

export default function run() {
  const ns = race(
    casesOf(byType, [
      'new loop',
      'fresh container',
      'fresh none',
      'fresh elsewhere',
      'shared container',
      'shared loop',
    ]),
  );
  const ms = race(casesOf(boot, ['100 required', '1000 required', '100 optional', '1000 optional']));
  const loads = race(casesOf(plugins, ['time 100', 'time 10000']));
  const { heap } = race({ heap: [plugins, 'heap', 100] }, { rounds: 1 });

  const perPass = (name) => figure(ns[name] / 100);
  const growth = (kind) => ms[`1000 ${kind}`].warm / ms[`100 ${kind}`].warm / 10;

  return `Extension by type: milliseconds to make 10,000 objects and pass each to nine callbacks, three for its class, three for its parent class and
three for a contract. Each callback adds to a number, so the figures are nearly all overhead. Every object's sum is checked.

${table(
  ['10,000 objects', 'ms'],
  [
    ['Made with `new`, callbacks in a plain loop', perPass('new loop')],
    ['Read from one fresh class, extended by type', perPass('fresh container')],
    ['Assigned and read as shared services, callbacks in a plain loop', perPass('shared loop')],
    ['Assigned and read as shared services, extended by type', perPass('shared container')],
    ['Read from one fresh class, no callbacks, `slotbox/modules` not loaded', perPass('fresh none')],
    ['The same, while another container extends by type', perPass('fresh elsewhere')],
  ],
)}

Boot: milliseconds to add, boot and stop a chain of modules, added in reverse order. Each requires the one before, defines five services, locks one,
extends one and reads one in \`run\`. The first boot of a process includes compiling the code. Optional modules pay for being ready to roll back.

${table(
  ['Modules', 'First boot', 'Later boots'],
  Object.entries(ms).map(([name, { first, warm }]) => [name.replace('1000', '1,000'), figure(first), figure(warm)]),
)}

Plugins: microseconds to load a plugin, read its export through a tag, and unload it. Each is new code, with a private class that is checked to
have been disposed. All of the host's services are built.

${table(
  ['Services in the host', 'µs'],
  [
    ['100', figure(loads['time 100'] / 1000)],
    ['10,000', figure(loads['time 10000'] / 1000)],
  ],
)}

Over 10,000 such loads and unloads, each under a new id, the heap went from ${figure(heap.before / 1024)} KB to ${figure(heap.after / 1024)} KB.

${targets([
  atMost(
    'Fresh objects with 9 extensions by type: within 3× of `new` and a plain loop',
    ns['fresh container'] / ns['new loop'],
    3,
  ),
  atMost(
    'Shared services with 9 extensions by type: within 3× of the same services and a plain loop',
    ns['shared container'] / ns['shared loop'],
    3,
  ),
  atMost(
    'No cost for a container that has none (10% allowed for noise)',
    ns['fresh elsewhere'] / ns['fresh none'],
    1.1,
  ),
  atMost('Later boots, 1,000 against 100 required modules: time per module within 1.5×', growth('required'), 1.5),
  atMost('Later boots, 1,000 against 100 optional modules: time per module within 1.5×', growth('optional'), 1.5),
  atMost('A load in a host of 10,000 services against 100: within 2×', loads['time 10000'] / loads['time 100'], 2),
  atMost('The heap after 10,000 loads and unloads: flat (5% allowed for noise)', heap.after / heap.before, 1.05),
])}`;
}
