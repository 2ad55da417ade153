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

/** The path of a Node that .ci/tools/install-nodes installs. */
export function otherNode(version: 'oldest' | 'current'): string {
  const program = path.join(root, '.ci/tools/nodes', version, 'bin/node');
  if (!fs.existsSync(program))
    throw new Error(`The ${version} Node is not installed. Run: bash .ci/tools/install-nodes`);
  return program;
}
