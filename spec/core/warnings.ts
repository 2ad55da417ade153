/** Call it in a `describe`. The list has the warnings of the running spec, which are then not printed. */
export function useWarnings() {
  const warnings: { message: string; code: string }[] = [];
  const { emitWarning } = process;
  beforeEach(() => {
    warnings.length = 0;
    process.emitWarning = ((message, { code }) => void warnings.push({ message, code })) as any;
  });
  afterEach(() => {
    process.emitWarning = emitWarning;
  });
  return warnings;
}
