import { ModularContainerBuilder, contract, lazy, optional, ref, tagged } from 'slotbox';
import { needing } from '../core/support.js';

const nameOf = (key) => (typeof key === 'string' ? key : (key.name ?? String(key)));

/** Each problem as `CODE a > b`. */
export function summary({ problems }) {
  return problems.map(({ code, path }) => `${code} ${path.map(nameOf).join(' > ')}`.trim());
}

export function reasons({ unchecked }) {
  return Object.fromEntries(unchecked.map(({ key, reason }) => [nameOf(key), reason]));
}

export const never = () => {
  throw new Error('Looking must build nothing.');
};

export function named(name, ...inject) {
  return Object.defineProperty(needing(...inject), 'name', { value: name });
}

/** A container with one of everything that a graph marks. */
export function shop() {
  const Mailer = contract('Mailer');
  const Orders = named('Orders', 'db', Mailer, lazy('report'), optional('metrics'));
  return new ModularContainerBuilder([
    function core(c) {
      c['url'] = 'sqlite:';
      c['db'] = named('Database', 'url');
      c['logger'] = () => ({});
      c.slot('db').lock();
    },
    function mail(c) {
      c['smtp'] = named('Smtp', 'logger', 'smtp.host');
      c.set(Mailer, ref('smtp'));
    },
    function shop(c) {
      c.set(Orders, Orders);
      c['report'] = c.factory(named('Report', Orders, tagged('chart')));
      c['sales'] = named('SalesChart', 'db');
      c['cart'] = c.scoped(named('Cart', 'request', Orders));
      c.slot('sales').tag('chart');
    },
  ]).build();
}

export const HOSTILE_IDS = [
  'a"b',
  'ends in \\',
  '\\N \\G \\E \\n \\l',
  '\\\\N \\\\',
  '"]; x -> y; ["',
  '<b>bold</b>',
  '<img src=x onerror=alert(1)>',
  '&amp; &#65; #65; #quot;',
  'a --> b',
  'end',
  'subgraph',
  'direction TB',
  '%%{init: {"theme": "dark"}}%%',
  '`code`',
  '**strong** _em_ __x__',
  '- item',
  '1. item',
  '# title',
  '[a](https://example.com)',
  'www.example.com',
  '$$x^2$$',
  'fa:fa-user',
  'style x fill:#f00;',
  'a:::b',
  '{a|b}',
  '@{ shape: circle }',
  ']]>',
  '// /* */',
  'ﬂ°°65¶ß',
  'é 日本語 😀',
  '__proto__',
  'n1',
];
