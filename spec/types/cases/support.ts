import { contract } from 'slotbox';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(x).is<T>()` compiles only if `x` has exactly the type `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...misfit: Same<Actual, Expected> extends true ? [] : [Actual]): void;
};

export class Logger {
  log(line: string): string {
    return line;
  }
}

export class Db {
  constructor(readonly url: string) {}
  query(): string[] {
    return [];
  }
}

export class Users {
  static inject = ['db', Logger] as const;
  constructor(
    readonly db: Db,
    readonly logger: Logger,
  ) {}
}

export interface Mailer {
  send(to: string): void;
}

export const Mailer = contract<Mailer>('Mailer', ['send']);

export class Smtp implements Mailer {
  send(): void {}
}

export const SECRET = Symbol('secret');

export interface Services {
  url: string;
  port: number;
  mode: 'dev' | 'prod';
  db: Db;
  replica: Db;
  pool: Promise<Db>;
  users: Users;
  names: string[];
  format: (value: number) => string;
  metrics?: Logger;
  [SECRET]: string;
}
