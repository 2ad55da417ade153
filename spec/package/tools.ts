import fs from 'node:fs';
import path from 'node:path';
import { root } from '../support/project.js';

/** The path of a program that .ci/tools/package.json lists. */
export function tool(name: string, command: string): string {
  const folder = path.join(root, '.ci/tools/node_modules', name);
  if (!fs.existsSync(folder))
    throw new Error(`${name} is not installed. Run: npm install --no-package-lock --prefix .ci/tools`);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return path.join(folder, bin[command] ?? bin);
}
