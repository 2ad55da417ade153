/** What a class says of itself, through its source, its decorators and its emitted types. */
import { canBuild } from '../classes/built-ins.js';
import { setsField } from '../classes/constructors.js';
import { lineageOf } from '../classes/lineage.js';
import { metadataOf } from '../classes/metadata.js';
import type { Class } from '../core/index.js';
import type { Definition, Dependency, Lifetime } from '../core/internal.js';
import { membersOf, ownDeclarations, type Member } from './declarations.js';
import { DEFAULT } from './markers.js';
import { areSame, type Readers } from './readers.js';
import { constructorSignature, keysOf, type Signature } from './signature.js';

/** All that can be learnt from a class itself. It is found once, and shared by every container. */
export interface Analysis {
  readonly type: Class;
  readonly readers: Readers;
  readonly lineage: readonly Class[];
  readonly signature: Signature;
  readonly members: readonly Member[];
  readonly lifetime: Lifetime | undefined;
  /** Whether its instances have `setContainer`, or may get it as a field. */
  readonly mayTakeContainer: boolean;
  /** Its definition where no rule applies. */
  plain?: Definition;
}

/** A class has one analysis for each choice of readers. */
const analyses = /* @__PURE__ */ new WeakMap<Class, Analysis[]>();

export function analyse(type: Class, readers: Readers): Analysis {
  const known = analyses.get(type) ?? [];
  for (const analysis of known) if (areSame(analysis.readers, readers)) return analysis;
  const lineage = lineageOf(type);
  const analysis: Analysis = {
    type,
    readers,
    lineage,
    signature: constructorSignature(lineage, readers),
    members: membersOf(lineage),
    lifetime: lineage.map((step) => ownDeclarations(step)?.lifetime).find(Boolean),
    mayTakeContainer: 'setContainer' in type.prototype || lineage.some((step) => setsField(step, 'setContainer')),
  };
  analyses.set(type, [...known, analysis]);
  return analysis;
}

/** A class as `c.share(Class, dependencies)` sees it: it takes only those. Its parameters keep their names. */
export function spelledOut(analysis: Analysis, dependencies: readonly Dependency[]): Analysis {
  const keys = Object.assign(
    analysis.signature.parameters.filter(({ isRest }) => !isRest).map(() => DEFAULT),
    dependencies,
  );
  return {
    ...analysis,
    signature: { ...analysis.signature, keys, marks: undefined },
    members: [],
    mayTakeContainer: false,
  };
}

/** Another decorator may have used the class before ours has run. */
export function forget(type: Class): void {
  analyses.delete(type);
}

/** What a field, an accessor or a setter is given: its key, else its emitted class, else the id of its own name. */
export function dependencyOf(member: Member, prototype: object): Dependency {
  const [key] = keysOf(member);
  if (key !== undefined) return key;
  const type = metadataOf('design:type', prototype, member.name);
  if (canBuild(type)) return type;
  return member.access ? String(member.name).slice(1) : member.name;
}
