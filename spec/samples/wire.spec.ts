import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { MailerContract } from '../../samples/wire/wiring.js';
import { Basket, Checkout, SalesReport } from '../../samples/wire/orders.js';
import { shop } from '../../samples/wire/shop.js';
import { manifest, outputOf, root, run, runSample } from '../support/project.js';

const command = path.join(root, manifest.bin.slotbox);
const node = (...args: string[]) => outputOf(run(process.execPath, args, { cwd: path.join(root, 'samples', 'wire') }));

describe('the wired shop', () => {
  it('has current wiring', () => {
    expect(
      node(command, 'wire', '*.ts', '--out', 'wiring.ts', '--root', 'Checkout', '--root', 'SalesReport', '--check'),
    ).to.include('is up to date: 20 classes');
  });

  it('has a current picture in the docs', () => {
    const advice =
      'in samples/wire, run: NODE_OPTIONS="--require ts-node/register" node ../../dist/cjs/cli/main.js graph shop.ts --out ../../docs/wire-graph.svg';
    const picture = fs.readFileSync(path.join(root, 'docs', 'wire-graph.svg'), 'utf8');

    expect(node('--require', 'ts-node/register', command, 'graph', 'shop.ts', '--format', 'svg'), advice).to.equal(
      picture,
    );
  });

  it('takes orders', () => {
    const output = outputOf(runSample('wire/main.ts'));

    expect(output).to.match(/Discount +-€16\.65\n +Tax +€27\.27\n +Total +€163\.62/);
    expect(output)
      .to.include('Subject: Restock: Coffee beans')
      .and.include('The card of office@example.com was declined.');
    expect(output).to.match(/Orders paid: 2\. Takings: €271\.62\.\n$/);
  });

  it('lets a test swap the mailer', () => {
    const sent: string[] = [];
    const c = shop
      .override(MailerContract, {
        send: (to: string) => {
          sent.push(to);
        },
      })
      .build();
    const visit = c.createScope();

    visit.get(Basket).add('grinder', 6);
    visit.get(Checkout).pay('office');

    expect(sent).to.deep.equal(['office@example.com', 'supplier@example.com']);
    expect(c.get(SalesReport).text).to.equal('Orders paid: 1. Takings: €324.00.');
  });
});
