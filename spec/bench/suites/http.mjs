import { figure, race, table, targets } from '../harness.mjs';

const worker = (name) => new URL(`../http/${name}.mjs`, import.meta.url);

const NAMES = {
  express: 'Written directly in Express',
  scoped: 'slotbox: `expressScope` and `router.node`',
  awilix: 'awilix-express: `scopePerRequest` and `makeInvoker`',
};

export default function run() {
  const speeds = race(Object.fromEntries(Object.keys(NAMES).map((name) => [name, [worker('throughput'), name]])));
  const { soak } = race({ soak: [worker('soak')] }, { rounds: 1 });
  const ratio = (name, other) => speeds[name].perSecond / speeds[other].perSecond;
  const percent = (value) => `${Math.round(value * 100)}%`;
  const count = (value) => value.toLocaleString('en-US');
  const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;

  return [
    'One JSON endpoint on Express 5 reads a shared service and one made for the request. autocannon sends 12,000 requests over 50 loopback ' +
      'connections after a warm-up, from another process, and checks every body. ETags are off for all, since the router computes none. ' +
      'slotbox disposes each scope; awilix-express does not. A second run sends 100,000 requests, 100 at a time, and hangs up on every 25th while its action runs.',
    table(
      ['Handler', 'Requests a second', 'Of Express', "Server's CPU per request, µs"],
      Object.entries(NAMES).map(([name, label]) => [
        label,
        figure(speeds[name].perSecond),
        percent(ratio(name, 'express')),
        figure(speeds[name].cpu),
      ]),
    ),
    `In the second run, ${soak.wrong} requests saw another's service or a disposed one, and ${count(soak.disposed)} of ${count(soak.opened)} scopes were disposed. ` +
      `The heap was ${megabytes(soak.earlyHeap)} after ${count(soak.earlyCount)} requests, and ${megabytes(soak.heap)} at the end.`,
    targets([
      [
        'A controller behind `expressScope`: at least 90% of the throughput of Express',
        percent(ratio('scoped', 'express')),
        ratio('scoped', 'express') >= 0.9,
      ],
      ['Ahead of awilix-express', `${figure(ratio('scoped', 'awilix'))}×`, ratio('scoped', 'awilix') > 1],
      [
        "No request sees another's scoped service, or a disposed one",
        `${soak.wrong} of ${count(soak.sent)}, with ${count(soak.aborted)} aborted`,
        soak.wrong === 0 && soak.aborted > 0,
      ],
      [
        'Every scope is disposed, once',
        `${count(soak.disposed)} of ${count(soak.opened)}; ${soak.disposedTwice} twice`,
        soak.disposed === soak.sent && soak.opened === soak.sent && soak.disposedTwice === 0,
      ],
      [
        'The heap stays flat, within 1 MB',
        `${megabytes(soak.earlyHeap)} after ${count(soak.earlyCount)} requests, ${megabytes(soak.heap)} at the end`,
        soak.heap - soak.earlyHeap < 2 ** 20,
      ],
    ]),
  ].join('\n\n');
}
