/** What another container's decorators ask for after the constructor: properties to set, and methods to call. */
import { metadataOf } from '../../classes/metadata.js';
import type { Class } from '../../core/index.js';
import { ASYNC_DISPOSE, isAsyncFunction, nameOf, quote, type Dependency } from '../../core/internal.js';
import type { Analysis } from '../analysis.js';
import type { MemberName } from '../declarations.js';
import { assignment, methodOf, type Step } from '../step.js';
import { unreadProperty } from './unread.js';

/** @param isTaken Whether a rule or one of our decorators fills the property. */
export function foreignAssignments(
  { type, signature, readers }: Analysis,
  isTaken: (name: MemberName) => boolean,
): Step[] {
  const className = nameOf(type);
  return (signature.marks?.properties ?? []).flatMap(([name, mark]) => {
    if (isTaken(name) || mark.isUnmanaged) return [];
    const site = {
      className,
      label: `property ${quote(name)} of ${className}`,
      rule: `properties: { ${String(name)}: ref(id) }`,
      type: metadataOf('design:type', type.prototype, name),
    };
    const dependency = readers.foreignTokens
      ? (readers.foreignTokens(mark, site) ?? (site.type as Dependency))
      : unreadProperty(type, mark, site);
    if (dependency === undefined) return [];
    return assignment({ name }, dependency, mark.isOptional);
  });
}

/** @param isTaken Whether a rule or one of our decorators calls the method. */
export function foreignCalls({ type, signature, readers }: Analysis, isTaken: (name: MemberName) => boolean): Step[] {
  if (readers.foreignTokens === undefined) return [];
  const { initialisers = [], finalisers = [] } = signature.marks ?? {};
  const steps = initialisers.filter((name) => !isTaken(name)).map((name) => initialise(type, name));
  return finalisers.length > 0 ? [...steps, finalise(type, finalisers)] : steps;
}

function initialise(type: Class, name: MemberName): Step {
  return {
    dependencies: [],
    isAsync: isAsyncFunction(type.prototype[name] ?? {}),
    run: (instance) => methodOf(instance, name, nameOf(type)).call(instance),
  };
}

/** Makes the methods the instance's own disposer, which is where disposal looks. */
function finalise(type: Class, names: readonly MemberName[]): Step {
  return {
    dependencies: [],
    run(instance) {
      const methods = names.map((name) => methodOf(instance, name, nameOf(type)));
      const value = async (): Promise<void> => {
        for (const method of methods) await method.call(instance);
      };
      Object.defineProperty(instance, ASYNC_DISPOSE, { value, writable: true, configurable: true });
    },
  };
}
