/** The version of this copy of slotbox. The package refers to itself by name, which holds in lib/ and in dist/. */
export function slotboxVersion(): string {
  return (require('slotbox/package.json') as { version: string }).version; // eslint-disable-line @typescript-eslint/no-require-imports
}
