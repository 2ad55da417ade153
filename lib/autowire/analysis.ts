import type { Class } from '../core/index.js';
import type { Definition, Dependency, Lifetime } from '../core/internal.js';
import { DEFAULT } from './arguments.js';
import { canBuild, sourceOf } from './built-ins.js';
import { lineageOf, membersOf, ownDeclarations, type Member } from './declarations.js';
import { constructorSignature, emitted, keysOf, type ParameterReader, type Signature } from './signature.js';

/** All that can be learnt from a class itself. It is found once, and shared by every container. */
export interface Analysis {
  readonly type: Class;
  readonly reader: ParameterReader | undefined;
  readonly lineage: readonly Class[];
  readonly signature: Signature;
  readonly members: readonly Member[];
  readonly lifetime: Lifetime | undefined;
  /** Whether its instances have `setContainer`, or may get it as a field. */
  readonly mayTakeContainer: boolean;
  /** Its definition where no rule applies. */
  plain?: Definition;
}

/** A class has one analysis for each reader, and one for none. */
const analyses = /* @__PURE__ */ new WeakMap<Class, Analysis[]>();

export function analyse(type: Class, reader: ParameterReader | undefined): Analysis {
  const known = analyses.get(type) ?? [];
  for (const analysis of known) if (analysis.reader === reader) return analysis;
  const lineage = lineageOf(type);
  const analysis: Analysis = {
    type,
    reader,
    lineage,
    signature: constructorSignature(lineage, reader),
    members: membersOf(lineage),
    lifetime: lineage.map((step) => ownDeclarations(step)?.lifetime).find(Boolean),
    mayTakeContainer:
      'setContainer' in type.prototype || lineage.some((step) => /\bsetContainer\s*=/.test(sourceOf(step))),
  };
  analyses.set(type, [...known, analysis]);
  return analysis;
}

/** A class as `c.share(Class, dependencies)` sees it: it takes those and nothing else. Only its parameters' names are kept, for `args`. */
export function spelledOut(analysis: Analysis, dependencies: readonly Dependency[]): Analysis {
  const keys = Object.assign(
    analysis.signature.parameters.filter(({ isRest }) => !isRest).map(() => DEFAULT),
    dependencies,
  );
  return { ...analysis, signature: { ...analysis.signature, keys }, members: [], mayTakeContainer: false };
}

/** Another decorator may have used the class before ours has run. */
export function forget(type: Class): void {
  analyses.delete(type);
}

/** What a field, an accessor or a setter is given: its key, else its emitted class, else the id of its own name. */
export function dependencyOf(member: Member, prototype: object): Dependency {
  const [key] = keysOf(member);
  if (key !== undefined) return key;
  const type = emitted('design:type', prototype, member.name);
  if (canBuild(type)) return type;
  return member.access ? String(member.name).slice(1) : member.name;
}
