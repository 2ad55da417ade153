import { contract } from 'slotbox';
import type { Section } from './report.js';

export interface Printer {
  print(sections: Section[]): void;
}

export const Printer = contract<Printer>('Printer', ['print']);

/** Prints each section as a title over aligned columns. */
export class TextPrinter implements Printer {
  print(sections: Section[]): void {
    console.log(sections.map(format).join('\n\n'));
  }
}

function format({ title, rows }: Section): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
  // The text comes from other people's packages, and must not steer the terminal or reorder a line.
  return [title, ...lines].map((line) => line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '?')).join('\n');
}
