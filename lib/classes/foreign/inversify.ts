/** Reads the metadata that InversifyJS's decorators leave: lists of tags in version 6, and one record from 7 on. */
import type { Class } from '../../core/index.js';
import { hasMethods } from '../../core/internal.js';
import { ownMetadataOf } from '../metadata.js';
import { byPosition, type Mark, type Marks } from './marks.js';

type Name = string | symbol;

const library = 'InversifyJS';

function tokenOf(identifier: unknown): Pick<Mark, 'token' | 'isForward'> {
  const isForward = typeof identifier === 'object' && hasMethods(identifier, 'unwrap');
  return { token: () => (isForward ? (identifier as { unwrap(): unknown }).unwrap() : identifier), isForward };
}

interface Tag {
  key: unknown;
  value: unknown;
}

/** Any other tag chooses among the bindings of one token. `name` is that of @targetName, which only describes. */
const PLAIN_TAGS: readonly unknown[] = ['inject', 'multi_inject', 'optional', 'unmanaged', 'name'];

function markOfTags(tags: readonly Tag[]): Mark {
  const find = (wanted: string): Tag | undefined => tags.find(({ key }) => key === wanted);
  const identifier = find('inject') ?? find('multi_inject');
  const constraint = tags.find(({ key }) => !PLAIN_TAGS.includes(key));
  return {
    library,
    ...(identifier && tokenOf(identifier.value)),
    isOptional: find('optional') !== undefined,
    isList: identifier?.key === 'multi_inject',
    isUnmanaged: find('unmanaged') !== undefined,
    unsupported: constraint && (constraint.key === 'named' ? '@named' : '@tagged'),
  };
}

export function inversify6Marks(type: Class): Marks | undefined {
  const [parameters, properties] = ['inversify:tagged', 'inversify:tagged_props'].map(
    (name) => ownMetadataOf(name, type) as Record<Name, Tag[]> | undefined,
  );
  const [start, end] = ['post_construct', 'pre_destroy'].map((name) => ownMetadataOf(name, type) as Tag | undefined);
  if (!parameters && !properties && !start && !end) return undefined;
  return {
    parameters: byPosition(Object.entries(parameters ?? {}).map(([i, tags]) => [i, markOfTags(tags)])),
    properties: Reflect.ownKeys(properties ?? {}).map((name) => [name, markOfTags(properties![name])]),
    initialisers: start && [start.value as Name],
    finalisers: end && [end.value as Name],
  };
}

interface Element {
  kind: number;
  value?: unknown;
  optional?: boolean;
  name?: unknown;
  tags?: Map<unknown, unknown>;
  isFromTypescriptParamType?: boolean;
}

interface ClassRecord {
  constructorArguments: (Element | undefined)[];
  properties: Map<Name, Element>;
  /** Early releases of version 7 have one name for each, and later ones a set. */
  lifecycle: Partial<Record<`${Hook}MethodName`, Name> & Record<`${Hook}MethodNames`, Set<Name>>>;
  scope?: keyof typeof LIFETIMES;
}

type Hook = 'postConstruct' | 'preDestroy';

const KINDS = { list: 0, single: 1, unmanaged: 2 };
const LIFETIMES = { Singleton: 'shared', Transient: 'fresh', Request: 'resolution' } as const;

function markOfElement({ kind, value, optional, name, tags, isFromTypescriptParamType }: Element): Mark {
  const hasToken = (kind === KINDS.list || kind === KINDS.single) && !isFromTypescriptParamType;
  return {
    library,
    ...(hasToken && tokenOf(value)),
    isOptional: optional,
    isList: kind === KINDS.list,
    isUnmanaged: kind === KINDS.unmanaged,
    unsupported: name !== undefined ? '@named' : tags?.size ? '@tagged' : undefined,
  };
}

export function inversifyMarks(type: Class): Marks | undefined {
  const record = ownMetadataOf('@inversifyjs/core/classMetadataReflectKey', type) as ClassRecord | undefined;
  if (record === undefined) return undefined;
  const { constructorArguments, properties, lifecycle, scope } = record;
  const methodsFor = (hook: Hook): Name[] =>
    [...(lifecycle[`${hook}MethodNames`] ?? [lifecycle[`${hook}MethodName`]])].filter((name) => name !== undefined);
  return {
    parameters: byPosition(Array.from(constructorArguments, (element, i) => [i, element && markOfElement(element)])),
    properties: [...properties].map(([name, element]) => [name, markOfElement(element)]),
    initialisers: methodsFor('postConstruct'),
    finalisers: methodsFor('preDestroy'),
    lifetime: scope && LIFETIMES[scope],
  };
}
