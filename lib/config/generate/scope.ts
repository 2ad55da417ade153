/** The names and declarations of generated code: at its top level, and in each function. */
import path from 'node:path';
import { labelOf } from '../imports.js';
import type { Value } from '../validate/directives.js';
import type { Model } from '../validate/model.js';
import type { Place } from '../validate/place.js';
import { AROUND, CASTS, HELPERS, type HelperName } from './helpers.js';
import type { Link, Links } from './link.js';
import { access, json, list, literal, map, Names } from './literal.js';

/** What an import must not be called: keywords, and the names and globals that generated code uses. */
const RESERVED = `
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof var void while with yield undefined NaN Infinity globalThis
  JSON Number Object Symbol BigInt Registry c service own wiring
`
  .trim()
  .split(/\s+/);

export interface Binding extends Link {
  name: string;
}

/** The top level of a generated module: what its `install` function needs around it. */
export class TopLevel {
  readonly names: Names;
  /** What it uses of slotbox. */
  readonly api = new Set<'ContainerError' | 'ref' | 'tagged' | 'autowire' | 'parameterNames'>();
  readonly #bindings = new Map<string, Binding>();
  readonly #helpers = new Set<HelperName>();
  readonly #functions: string[] = [];

  constructor(
    model: Model,
    private readonly links: Links,
  ) {
    const usedByFunctions = [...model.components.values()].flatMap(({ parts }) =>
      parts.flatMap((part) => (part.kind === 'func' ? part.names : [])),
    );
    this.names = new Names([...RESERVED, ...AROUND, ...usedByFunctions]);
  }

  get bindings(): Binding[] {
    return [...this.#bindings.values()];
  }

  get declarations(): string[] {
    return [...[...this.#helpers].map((name) => HELPERS[name]), ...this.#functions];
  }

  /** The import for what `place` names. */
  bind(place: Place): Binding {
    const link = this.links.at(place);
    const key = JSON.stringify([link.module.name, link.keys, link.method]);
    if (!this.#bindings.has(key)) this.#bindings.set(key, { ...link, name: this.names.take(hintFor(link)) });
    return this.#bindings.get(key)!;
  }

  helper(name: HelperName): string {
    if (name === 'env' || name === 'noMethod') this.api.add('ContainerError');
    this.#helpers.add(name);
    return name;
  }

  marker(name: 'ref' | 'tagged', argument: string): string {
    this.api.add(name);
    return `${name}(${argument})`;
  }

  /** Declared up here, a `@func:` cannot see the container or a component's dependencies. */
  declareFunction(id: string, source: string): string {
    const name = this.names.take(`${id}Func`);
    this.#functions.push(`const ${name} = ${source};`);
    return name;
  }
}

function hintFor({ module, keys, id, value }: Link): string {
  if ('config' in module.name) return (typeof value === 'function' && String(value.name)) || `${id}Value`;
  return keys.at(-1) === 'default' ? path.parse(labelOf(module.name)).name : String(keys.at(-1));
}

/** One generated function, and the dependencies that it takes as parameters. */
export class Closure {
  readonly parameters: string[] = [];
  readonly dependencies: string[] = [];
  readonly #names = new Names([], '$');

  constructor(
    private readonly top: TopLevel,
    private readonly id: string,
  ) {}

  /** The code for a value. Each reference is a parameter of its own, as a prototype service is new for each. */
  expression(value: Value): string {
    const { top, id } = this;
    switch (value.kind) {
      case 'data':
        return literal(value.data);
      case 'list':
        return list(this.expressions(value.items));
      case 'map':
        return map(value.entries.map(([key, item]) => [key, this.expression(item)]));
      case 'func':
        return top.declareFunction(id, value.source);
      case 'live':
        return top.bind(value.place).name;
      case 'env': {
        const cast = value.cast ? [top.helper(CASTS[value.cast].helper), json(CASTS[value.cast].expected)] : [];
        const fallback = value.cast || value.fallback !== undefined ? [literal(value.fallback)] : [];
        return `${top.helper('env')}(${[json(id), json(value.name), ...fallback, ...cast].join(', ')})`;
      }
      default:
        this.dependencies.push(value.kind === 'id' ? json(value.name) : top.marker('tagged', json(value.name)));
        this.parameters.push(this.#names.take(value.name));
        return this.parameters.at(-1)!;
    }
  }

  expressions(values: Value[]): string[] {
    return values.map((value) => this.expression(value));
  }

  /** The two arguments of `share`, `factory` and `scoped`. */
  around(body: string, wrapper?: string): string {
    const make = `(${this.parameters.join(', ')}) => ${body}`;
    return `${wrapper ? `${wrapper}(${make})` : make}, ${list(this.dependencies)}`;
  }
}

/** How a binding is called. A method keeps its owner as `this`. */
export function callee({ name, method }: Binding): string {
  return method === undefined ? name : access(name, [method]);
}
