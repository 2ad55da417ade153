/** The version of this copy of slotbox. The build writes the number itself in the place of this file. */
export function slotboxVersion(): string {
  return (require('../../package.json') as { version: string }).version;
}
