import type { MoneyFormat, Notifier } from './mail.js';
import type { Gateway, Ledger } from './payments.js';
import type { Line, Pricer } from './pricing.js';
import type { Customer, Product, Repository } from './records.js';
import type { Stock } from './stock.js';

export abstract class Clock {
  abstract now(): Date;
}

export class SystemClock extends Clock {
  now(): Date {
    return new Date();
  }
}

export class OrderNumbers {
  #count = 0;

  constructor(private readonly clock: Clock) {}

  next(): string {
    return `${this.clock.now().getFullYear()}-${++this.#count}`;
  }
}

/** @scope scoped */
export class Basket {
  readonly lines: Line[] = [];

  constructor(private readonly products: Repository<Product>) {}

  add(id: string, quantity: number): void {
    this.lines.push({ product: this.products.find(id), quantity });
  }
}

/** @scope scoped */
export class Checkout {
  constructor(
    private readonly basket: Basket,
    private readonly customers: Repository<Customer>,
    private readonly pricer: Pricer,
    private readonly gateway: Gateway,
    private readonly numbers: OrderNumbers,
    private readonly notifier: Notifier,
    private readonly stock: Stock,
  ) {}

  pay(customerId: string): void {
    const { lines } = this.basket;
    const customer = this.customers.find(customerId);
    const price = this.pricer.price(lines, customer);
    this.gateway.charge(customer, price.total);
    this.notifier.confirm(this.numbers.next(), customer, lines, price);
    for (const line of lines) this.stock.take(line);
  }
}

/**
 * Each one is a snapshot.
 *
 * @scope prototype
 */
export class SalesReport {
  readonly text: string;

  constructor({ payments }: Ledger, money: MoneyFormat) {
    this.text = `Orders paid: ${payments.length}. Takings: ${money.show(payments.reduce((a, b) => a + b, 0))}.`;
  }
}
