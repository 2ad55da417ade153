import { createRequire } from 'node:module';

/** The version of this copy of slotbox. The package refers to itself by name, which holds in lib/ and in dist/. */
export function slotboxVersion(): string {
  return (createRequire(__filename)('slotbox/package.json') as { version: string }).version;
}
