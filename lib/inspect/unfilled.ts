/** Finds the classes that would be built without something that they ask for, and with no error. */
import { needsMoreThan } from '../classes/constructors.js';
import { marksOf } from '../classes/foreign/read.js';
import { lineageOf } from '../classes/lineage.js';
import type { Class } from '../core/index.js';
import { DEFINE, metadataKey } from '../core/internal.js';
import type { Node } from './survey.js';

/** Whether the constructor gets fewer arguments than it requires, or another container's decorators go unread. */
export function isUnfilled({ recipe, facts }: Node): boolean {
  if (recipe?.kind !== 'class') return false;
  const type = recipe.source as Class;
  const isSpelledOut = recipe.stated === 'all';
  // Autowiring and our decorators fill every parameter, or else leave a fault that is reported as a problem.
  const isAutowired = recipe !== facts!.definition || Reflect.get(type, metadataKey())?.[DEFINE] !== undefined;
  if (isAutowired && !isSpelledOut) return false;
  const given = recipe.dependencies!.length;
  if (needsMoreThan(given, type)) return true;
  const marks = isSpelledOut ? undefined : marksOf(lineageOf(type));
  return marks !== undefined && (marks.properties.length > 0 || marks.parameters.length > given);
}
