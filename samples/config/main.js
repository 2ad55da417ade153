// node samples/config/main.js [samples/config/components.json | .yml | .js]
const path = require('node:path');
const { ContainerError } = require('slotbox');
const { CompilerContainerBuilder } = require('slotbox/config');

try {
  const c = new CompilerContainerBuilder(process.argv[2] ?? path.join(__dirname, 'components.yml')).build();
  c['david'].sayHello();
  c['david'].introduce();
} catch (error) {
  if (!(error instanceof ContainerError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
