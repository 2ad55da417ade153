import { expect } from 'chai';
import { outputOf, runSample } from '../support/project.js';

describe('the application sample', () => {
  it("boots without its broken plugin and its banner, with the theme's button, and prints the report", () => {
    const result = runSample('application/main.ts');
    const lines = outputOf(result).trimEnd().split('\n');
    const rows = lines
      .filter((line) => line.startsWith('│'))
      .map((line) =>
        line
          .split('│')
          .slice(1, -2)
          .map((cell) => cell.trim().replaceAll("'", '')),
      );

    expect(lines.filter((line) => !/^[┌│├└]/.test(line))).to.deep.equal([
      'The winter shop',
      '* Buy *',
      'Receipts come from shop@example.com.',
      'The mail queue is closed.',
    ]);
    expect(rows).to.deep.equal([
      ['(index)', 'status', 'defined', 'replaced', 'extended', 'locked', 'why'],
      ['core', 'executed', 'logger, title, button, footer', '', '', 'logger', ''],
      ['mail', 'executed', 'sender', '', '', '', ''],
      ['theme', 'registered', '', 'title of core', 'button', '', ''],
      ['analytics', 'failed', '', '', '', '', 'Failed in the define phase.'],
      ['heatmap', 'skipped', '', '', '', '', 'It requires "analytics", which failed.'],
      ['banner', 'skipped', '', '', '', '', 'A filter removed it.'],
    ]);
    expect(result.stderr).to.contain('Module "analytics" cannot replace "logger": module "core" locked it.');
  });
});
