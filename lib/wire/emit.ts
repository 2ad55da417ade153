/** Writes a plan as a TypeScript module. */
import type ts from 'typescript';
import type { Catalog } from './catalog.js';
import { nameContracts, type ContractName } from './contracts.js';
import { Imports } from './imports.js';
import {
  isOptional,
  labelOf,
  typesOf,
  type ClassService,
  type Link,
  type Need,
  type Origin,
  type Plan,
  type Service,
} from './model.js';
import { header } from './output.js';
import { compose, type Term } from './terms.js';
import { compareText, literal, propertyName } from './text.js';

const API = ['contract', 'lazy', 'optional', 'ref', 'type Contract', 'type Registry'] as const;
const MEMBERS = { shared: 'share', fresh: 'factory', scoped: 'scoped' };
const LONGEST_LINE = 120;
/** The time that tsc takes over one function grows with the square of its length. */
const MOST_STATEMENTS = 100;

export class Emitter {
  readonly #imports: Imports;
  readonly #used = new Set<string>(['type Registry']);
  readonly #contracts = new Map<Service, ContractName>();
  readonly #services: Service[];
  readonly #arguments: string[] = [];

  constructor(
    private readonly catalog: Catalog,
    private readonly plan: Plan,
  ) {
    this.#imports = new Imports(catalog, [
      ...API.map((name) => name.replace('type ', '')),
      'wiring',
      'Needs',
      'c',
      'all',
      'require',
      'exports',
      'Object',
    ]);
    const fileOf = (service: Service): string =>
      service.kind === 'class' ? service.info.node.getSourceFile().fileName : '';
    const positionOf = (service: Service): number => (service.kind === 'class' ? service.info.node.pos : 0);
    this.#services = plan.services.toSorted(
      (a, b) =>
        compareText(fileOf(a), fileOf(b)) || positionOf(a) - positionOf(b) || compareText(labelOf(a), labelOf(b)),
    );
    for (const [service, { exported, label }] of nameContracts(this.#services, catalog.project.out)) {
      this.#contracts.set(service, { exported: this.#imports.claim(exported), label });
    }
  }

  emit(): string {
    // The definitions come first, so that a class rather than a type keeps a name that both have.
    const [classes, others] = [true, false].map((isClass) =>
      this.#services.filter(({ kind }) => (kind === 'class') === isClass).map((service) => this.#statement(service)),
    );
    const contracts = [...this.#contracts].map(([service, name]) => this.#contract(service, name)).sort(compareText);
    const needs = this.#needs();
    // In `optional(lazy(id))` the function exists only if the entry does, which an optional member's type cannot say.
    const isOptionalGetter = this.plan.needs.some(({ uses }) =>
      uses.some(({ link: { markers } }) => markers.includes('optional') && markers.at(-1) !== 'optional'),
    );
    const services = isOptionalGetter ? `${this.#imports.global('Required')}<Needs>` : 'Needs';
    const parameter = `c: Registry<${services}>`;
    const parts = this.#parts([...classes, ...others]);
    const body = parts.length > 0 ? parts.map(({ name }) => `${name}(c);`).join('\n') : paragraphs([classes, others]);
    return `${paragraphs([
      [header(), ...this.#apiImports(), ...this.#imports.lines()],
      contracts,
      needs,
      [
        'export const wiring = {',
        "  id: 'wiring',",
        `  install(${parameter}): void {`,
        indent(indent(body)),
        '  },',
        '};',
      ],
      ...parts.map(({ name, statements }) => [
        `function ${name}(${parameter}): void {`,
        ...statements.map(indent),
        '}',
      ]),
    ])}\n`;
  }

  /** Splits the definitions of a large project among functions. */
  #parts(statements: readonly string[]): { name: string; statements: readonly string[] }[] {
    const length = statements.length > MOST_STATEMENTS ? Math.ceil(statements.length / MOST_STATEMENTS) : 0;
    return Array.from({ length }, (_, i) => ({
      name: this.#imports.claim(`installPart${i + 1}`),
      statements: statements.slice(i * MOST_STATEMENTS, (i + 1) * MOST_STATEMENTS),
    }));
  }

  #apiImports(): string[] {
    const used = API.filter((name) => this.#used.has(name));
    if (!this.catalog.project.hasOldCompiler) return [`import { ${used.join(', ')} } from 'slotbox';`];
    // `type` before a single name needs TypeScript 4.5.
    const values = used.filter((name) => !name.startsWith('type '));
    const types = used.filter((name) => name.startsWith('type ')).map((name) => name.replace('type ', ''));
    return [
      ...(values.length > 0 ? [`import { ${values.join(', ')} } from 'slotbox';`] : []),
      `import type { ${types.join(', ')} } from 'slotbox';`,
    ];
  }

  #api(name: (typeof API)[number]): string {
    this.#used.add(name);
    return name.replace('type ', '');
  }

  #needs(): string[] {
    const { needs } = this.plan;
    const members = needs
      .filter(({ key }) => !key)
      .map((need) => `  ${propertyName(need.id)}${isOptional(need) ? '?' : ''}: ${this.#needType(need)};`);
    const classes = needs.flatMap(({ key }) => (key ? this.#classValue({ term: key }) : []));
    const besides = classes.length > 0 ? `, besides the classes that are not wired: ${classes.join(', ')}` : '';
    return [
      `/** The entries that another module must supply${besides}. */`,
      ...(members.length > 0
        ? ['export type Needs = {', ...members, '};']
        : [`export type Needs = ${this.#imports.global('Record')}<never, never>;`]),
    ];
  }

  #contract(service: Service, { exported, label }: ContractName): string {
    const type =
      service.kind === 'list'
        ? `${this.#elementType(service)}[]`
        : this.#type(service.term, service.kind === 'binding' ? service.origin : undefined);
    const annotation = `${this.#api('type Contract')}<${type}>`;
    return `export const ${exported}: ${annotation} = ${this.#api('contract')}(${literal(label)});`;
  }

  #statement(service: Service): string {
    const key = this.#key(service);
    const dependencies = service.links.map((link) => this.#dependency(link));
    if (service.kind === 'binding') return `c.set(${key}, ${this.#api('ref')}(${dependencies[0]}));`;
    const start =
      service.kind === 'class'
        ? `c.set(${key}, c.${MEMBERS[service.info.lifetime]}(${this.#source(service)}, [`
        : `c.set(${key}, c.factory((...all: ${this.#elementType(service)}[]) => all, [`;
    const line = `${start}${dependencies.join(', ')}]));`;
    return line.length + 4 <= LONGEST_LINE || dependencies.length < 2
      ? line
      : [start, ...dependencies.map((text) => `  ${text},`), ']));'].join('\n');
  }

  /** What builds a class: the class itself where that will do, else a function that calls `new`. */
  #source(service: ClassService): string {
    const { info, links, term } = service;
    const needsFunction =
      // A `new` of its own makes each read about a third faster than the core's, which all classes share.
      info.lifetime === 'fresh' ||
      links.some(({ markers }) => markers.includes('promise')) ||
      (term.args.length > 0 && this.catalog.project.hasOldCompiler);
    if (!needsFunction) return this.#classValue(service);

    const names = links.map((_, i) => (this.#arguments[i] ??= this.#imports.claim(`arg${i + 1}`)));
    const values = links.map(({ markers }, i) => {
      if (!markers.includes('promise')) return names[i];
      return markers.includes('optional') ? `${names[i]}?.()` : `${names[i]}()`;
    });
    return `(${names.join(', ')}) => new ${this.#classWithArguments(term)}(${values.join(', ')})`;
  }

  #dependency({ target, markers }: Link): string {
    const key =
      target.kind !== 'need'
        ? this.#key(target)
        : target.key
          ? this.#classValue({ term: target.key })
          : literal(target.id);
    return markers.reduceRight((text, marker) => `${this.#api(marker === 'promise' ? 'lazy' : marker)}(${text})`, key);
  }

  #key(service: Service): string {
    return this.#contracts.get(service)?.exported ?? this.#classValue(service);
  }

  /** A class as a value. Type arguments without `new`, as in `Cache<User>`, need TypeScript 4.7. */
  #classValue({ term }: Pick<ClassService, 'term'>): string {
    return this.catalog.project.hasOldCompiler ? this.#imports.use(term, 'value') : this.#classWithArguments(term);
  }

  #classWithArguments(term: Term): string {
    return compose(
      term,
      this.#imports.use(term, 'value'),
      term.args.map((arg) => this.#type(arg)),
    );
  }

  #needType(need: Need): string {
    const types = typesOf(need).map(({ term, origin }) => ({ term, text: this.#type(term, origin) }));
    return types.map(({ text }) => (types.length > 1 && /=>|\|/.test(text) ? `(${text})` : text)).join(' & ');
  }

  #elementType({
    term: {
      args: [element],
    },
    origin,
  }: Service & { kind: 'list' }): string {
    return this.#canWrite(element) ? this.#type(element) : `${this.#parameterType(origin)}[number]`;
  }

  /**
   * A type by its name if possible, else as the type of the parameter that asks for it.
   * Failing both, `any` keeps the output compiling.
   */
  #type(term: Term, origin?: Origin): string {
    if (origin && !this.#canWrite(term)) return this.#parameterType(origin);
    if (!this.#canWriteHead(term)) return 'any';
    const head = term.kind === 'named' ? this.#imports.use(term, 'type') : (term.name ?? term.label);
    return compose(
      term,
      head,
      term.args.map((arg) => this.#type(arg)),
    );
  }

  #parameterType({ owner, index, steps }: Origin): string {
    if (owner.term.args.length > 0 && this.catalog.project.hasOldCompiler) return 'any';
    const global = (name: string): string => this.#imports.global(name);
    return steps.reduce(
      (text, step) =>
        step === 'defined'
          ? `${global('Exclude')}<${text}, undefined>`
          : `${global(step === 'present' ? 'NonNullable' : 'ReturnType')}<${text}>`,
      `${global('ConstructorParameters')}<typeof ${this.#classValue(owner)}>[${index}]`,
    );
  }

  #canWrite(term: Term): boolean {
    return this.#canWriteHead(term) && term.args.every((arg) => this.#canWrite(arg));
  }

  #canWriteHead(term: Term): boolean {
    if (term.kind === 'named') return this.#imports.canName(term);
    if (term.args.length > 0) return true;
    // The label of a type such as `{ port: number }` is valid anywhere, unless it mentions something by name.
    const { ts, checker } = this.catalog.project;
    const mentionsName = (node: ts.Node): boolean =>
      ts.isTypeReferenceNode(node) ||
      ts.isTypeQueryNode(node) ||
      ts.isImportTypeNode(node) ||
      ts.isComputedPropertyName(node) ||
      ts.isThisTypeNode(node) ||
      Boolean(ts.forEachChild(node, mentionsName));
    const node = checker.typeToTypeNode(
      term.type,
      undefined,
      ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors,
    );
    return node !== undefined && !mentionsName(node) && !/\.\.\.[;> ]|unique symbol/.test(term.label);
  }
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

function paragraphs(groups: readonly (readonly string[])[]): string {
  return groups
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
