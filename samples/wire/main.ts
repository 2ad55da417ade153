// A shop of twenty plain classes. After changing a constructor, write wiring.ts again from this folder:
//   slotbox wire "*.ts" --out wiring.ts --root Checkout --root SalesReport
import { Basket, Checkout, SalesReport } from './orders.js';
import { PaymentDeclined } from './payments.js';
import { shop } from './shop.js';

const c = shop.build();

function order(customer: string, items: Record<string, number>): void {
  const visit = c.createScope();
  for (const [id, quantity] of Object.entries(items)) visit.get(Basket).add(id, quantity);
  try {
    visit.get(Checkout).pay(customer);
  } catch (error) {
    if (!(error instanceof PaymentDeclined)) throw error;
    console.log(`${error.message}\n`);
  }
}

order('cafe', { beans: 12, grinder: 1 });
order('office', { machine: 1 });
order('office', { grinder: 2 });
console.log(c.get(SalesReport).text);
