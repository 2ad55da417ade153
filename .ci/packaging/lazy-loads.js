// Where lib/ loads a module only on first use, and at once, it calls `require`. Rollup follows only imports.
const { parseAst } = require('rollup/parseAst');

/** Each `require('…')` in a syntax tree, in the order of the text. */
function requireCalls(node) {
  if (typeof node !== 'object' || node === null) return [];
  const isRequire = node.type === 'CallExpression' && node.callee.name === 'require';
  return isRequire && node.arguments[0].type === 'Literal' ? [node] : Object.values(node).flatMap(requireCalls);
}

function replaceRequires(code, replacementFor) {
  const calls = code.includes('require(') ? requireCalls(parseAst(code)) : [];
  for (const { start, end, arguments: args } of calls.sort((a, b) => b.start - a.start)) {
    code = code.slice(0, start) + replacementFor(args[0].raw) + code.slice(end);
  }
  return code;
}

/**
 * For CommonJS. Rollup is shown an `import()`, so that it splits the code there, and writes it back as `require`.
 * It does so for a whole file, so a file that calls `require` cannot also call `import()`.
 */
function keepLazy() {
  const requirers = new Set();
  return {
    name: 'keep-lazy',
    transform(code, file) {
      const changed = replaceRequires(code, (specifier) => `import(${specifier})`);
      if (changed !== code) requirers.add(file);
      return changed;
    },
    // Without a file of its own, a module that is also imported would be picked out of a shared chunk with `.then`.
    resolveDynamicImport(specifier, importer) {
      if (requirers.has(importer) && specifier.startsWith('.')) {
        this.emitFile({ type: 'chunk', id: specifier, importer, preserveSignature: 'strict' });
      }
      return null;
    },
    renderChunk(code, { fileName }) {
      if (/require\('[^']*'\)\.then\(/.test(code)) this.error(`${fileName} treats a require() as a promise.`);
      return null;
    },
    renderDynamicImport: ({ moduleId }) => (requirers.has(moduleId) ? { left: 'require(', right: ')' } : null),
  };
}

/** For ES modules, which have no `require`. A bundle holds all its code in any case. */
function makeEager() {
  return {
    name: 'make-eager',
    transform(code) {
      const imports = [];
      const body = replaceRequires(code, (specifier) => {
        const name = `required${imports.length}`;
        imports.push(`import * as ${name} from ${specifier};\n`);
        return name;
      });
      return imports.join('') + body;
    },
  };
}

module.exports = { keepLazy, makeEager };
