import type { Line, Price } from './pricing.js';
import type { Customer } from './records.js';

export interface Mailer {
  send(to: string, subject: string, body: string): void;
}

export class ConsoleMailer implements Mailer {
  send(to: string, subject: string, body: string): void {
    console.log(`To: ${to}\nSubject: ${subject}\n${body}\n`);
  }
}

export class MoneyFormat {
  readonly #format: Intl.NumberFormat;

  constructor(currency: string) {
    this.#format = new Intl.NumberFormat('en', { style: 'currency', currency });
  }

  show(cents: number): string {
    return this.#format.format(cents / 100);
  }
}

export class ReceiptWriter {
  constructor(private readonly money: MoneyFormat) {}

  write(lines: readonly Line[], { discount, tax, total }: Price): string {
    const items = lines.map(
      ({ product, quantity }) => [`${quantity} x ${product.name}`, product.cents * quantity] as const,
    );
    const rows = [...items, ['Discount', -discount], ['Tax', tax], ['Total', total]] as const;
    return rows
      .filter(([, cents]) => cents !== 0)
      .map(([label, cents]) => `  ${label.padEnd(22)}${this.money.show(cents).padStart(9)}`)
      .join('\n');
  }
}

export class Notifier {
  constructor(
    private readonly mailer: Mailer,
    private readonly receipts: ReceiptWriter,
  ) {}

  confirm(order: string, customer: Customer, lines: readonly Line[], price: Price): void {
    this.mailer.send(customer.email, `Order ${order}`, this.receipts.write(lines, price));
  }
}
