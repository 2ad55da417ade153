import path from 'node:path';
import { expect } from 'chai';
import { MailerContract } from '../../samples/wire/wiring.js';
import { Basket, Checkout, SalesReport } from '../../samples/wire/orders.js';
import { shop } from '../../samples/wire/shop.js';
import { manifest, outputOf, root, run, runSample } from '../support/project.js';

const slotbox = (...args: string[]) => outputOf(run(process.execPath, [path.join(root, manifest.bin.slotbox), ...args], { cwd: path.join(root, 'samples', 'wire') }));

describe('the wired shop', () => {
  it('has current wiring', () => {
    expect(slotbox('wire', '*.ts', '--out', 'wiring.ts', '--root', 'Checkout', '--root', 'SalesReport', '--check')).to.include('is up to date: 20 classes');
  });

  it('takes orders', () => {
    const output = outputOf(runSample('wire/main.ts'));

    expect(output).to.match(/Discount +-€16\.65\n +Tax +€27\.27\n +Total +€163\.62/);
    expect(output).to.include('Subject: Restock: Coffee beans').and.include('The card of office@example.com was declined.');
    expect(output).to.match(/Orders paid: 2\. Takings: €271\.62\.\n$/);
  });

  it('lets a test swap the mailer', () => {
    const sent: string[] = [];
    const c = shop.override(MailerContract, { send: (to: string) => { sent.push(to); } }).build();
    const visit = c.createScope();

    visit.get(Basket).add('grinder', 6);
    visit.get(Checkout).pay('office');

    expect(sent).to.deep.equal(['office@example.com', 'supplier@example.com']);
    expect(c.get(SalesReport).text).to.equal('Orders paid: 1. Takings: €324.00.');
  });
});
