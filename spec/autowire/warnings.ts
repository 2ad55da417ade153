import sinon from 'sinon';

/** Call it in a `describe`. The list holds the warnings of the running test, each as `CODE: message`. */
export function useWarnings(): string[] {
  const warnings: string[] = [];
  let stub: sinon.SinonStub;
  beforeEach(() => {
    warnings.length = 0;
    stub = sinon.stub(process, 'emitWarning').callsFake((message, { code }: any) => {
      warnings.push(`${code}: ${message}`);
    });
  });
  afterEach(() => stub.restore());
  return warnings;
}
