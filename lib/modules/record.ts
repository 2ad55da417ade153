/** What an application knows of one module. */
import { Account } from './account.js';
import type { ModuleError } from './errors.js';
import type { ModuleReport, ModuleStatus } from './types.js';

export type ConfigureCallback = (module: object, middleware: object | undefined) => unknown;

export class ModuleRecord {
  optional = true;
  configure: readonly ConfigureCallback[] = [];
  isConfigured = false;
  requires: readonly string[] = [];
  /** Its place in the boot order. */
  position = 0;
  status: ModuleStatus = 'added';
  error: ModuleError | undefined;
  reason: string | undefined;
  time = 0;
  account = new Account();

  /** @param id A guess may change: if another module has it, or if a class has its id on its instances. */
  constructor(
    public id: string,
    readonly source: object,
  ) {}

  /** Whether boot goes on without it. */
  get isOut(): boolean {
    return this.status === 'failed' || this.status === 'skipped';
  }

  fail(error: ModuleError): void {
    this.status = 'failed';
    this.error ??= error;
  }

  skip(reason: string): void {
    this.status = 'skipped';
    this.reason = reason;
  }

  /** Readies it for another turn. */
  reinstate(): void {
    this.status = 'added';
    this.error = this.reason = undefined;
  }

  report(): ModuleReport {
    const { id, status, optional, error, reason, time } = this;
    return { id, status, optional, ...this.account.lists(), error, reason, time };
  }
}
