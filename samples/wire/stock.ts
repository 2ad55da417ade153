import type { Mailer } from './mail.js';
import type { Line } from './pricing.js';

export class Restocker {
  constructor(private readonly mailer: Mailer) {}

  reorder(name: string, left: number): void {
    this.mailer.send('supplier@example.com', `Restock: ${name}`, `  Only ${left} left.`);
  }
}

export class Stock {
  readonly #sold = new Map<string, number>();

  /** Most orders need no Restocker, so it is read only when one does. */
  constructor(private readonly restocker: () => Restocker) {}

  take({ product, quantity }: Line): void {
    const sold = (this.#sold.get(product.id) ?? 0) + quantity;
    this.#sold.set(product.id, sold);
    if (product.inStock - sold < 3) this.restocker().reorder(product.name, product.inStock - sold);
  }
}
