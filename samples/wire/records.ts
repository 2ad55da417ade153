export interface Product {
  readonly id: string;
  readonly name: string;
  readonly cents: number;
  readonly inStock: number;
}
export interface Customer {
  readonly id: string;
  readonly email: string;
  readonly isMember: boolean;
}

export interface Repository<T> {
  find(id: string): T;
}

abstract class Table<T extends { id: string }> implements Repository<T> {
  protected abstract readonly rows: readonly T[];

  find(id: string): T {
    const row = this.rows.find((each) => each.id === id);
    if (!row) throw new Error(`There is no "${id}".`);
    return row;
  }
}

export class ProductTable extends Table<Product> {
  protected readonly rows = [
    { id: 'beans', name: 'Coffee beans', cents: 900, inStock: 14 },
    { id: 'grinder', name: 'Hand grinder', cents: 4500, inStock: 8 },
    { id: 'machine', name: 'Espresso machine', cents: 64000, inStock: 4 },
  ];
}

export class CustomerTable extends Table<Customer> {
  protected readonly rows = [
    { id: 'cafe', email: 'cafe@example.com', isMember: true },
    { id: 'office', email: 'office@example.com', isMember: false },
  ];
}
