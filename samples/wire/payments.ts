import type { Customer } from './records.js';

/** No root reaches it, so it is not wired. */
export class PaymentDeclined extends Error {
  constructor(customer: Customer) {
    super(`The card of ${customer.email} was declined.`);
  }
}

export interface Gateway {
  charge(customer: Customer, cents: number): void;
}

export class CardGateway implements Gateway {
  constructor(private readonly cardLimit = 50_000) {}

  charge(customer: Customer, cents: number): void {
    if (cents > this.cardLimit) throw new PaymentDeclined(customer);
  }
}

export class Ledger {
  readonly payments: number[] = [];
}

/**
 * Other classes get this Gateway, and it gets the other one.
 *
 * @primary
 */
export class RecordingGateway implements Gateway {
  constructor(
    private readonly inner: Gateway,
    private readonly ledger: Ledger,
  ) {}

  charge(customer: Customer, cents: number): void {
    this.inner.charge(customer, cents);
    this.ledger.payments.push(cents);
  }
}
