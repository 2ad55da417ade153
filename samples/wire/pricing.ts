import type { Customer, Product } from './records.js';

export interface Line {
  readonly product: Product;
  readonly quantity: number;
}
export interface Price {
  readonly discount: number;
  readonly tax: number;
  readonly total: number;
}

export interface Discount {
  centsOff(line: Line, customer: Customer): number;
}

export class BulkDiscount implements Discount {
  centsOff({ product, quantity }: Line): number {
    return Math.floor(quantity / 12) * product.cents;
  }
}

export class MemberDiscount implements Discount {
  centsOff({ product, quantity }: Line, { isMember }: Customer): number {
    return isMember ? Math.round(product.cents * quantity * 0.05) : 0;
  }
}

export class SalesTax {
  constructor(/** @named tax.rate */ private readonly rate: number) {}

  on(cents: number): number {
    return Math.round(cents * this.rate);
  }
}

export class Pricer {
  constructor(
    private readonly discounts: Discount[],
    private readonly tax: SalesTax,
  ) {}

  price(lines: readonly Line[], customer: Customer): Price {
    const discount = lines
      .flatMap((line) => this.discounts.map((each) => each.centsOff(line, customer)))
      .reduce((a, b) => a + b, 0);
    const net = lines.reduce((sum, { product, quantity }) => sum + product.cents * quantity, 0) - discount;
    const tax = this.tax.on(net);
    return { discount, tax, total: net + tax };
  }
}
