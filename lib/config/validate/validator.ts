/**
 * Checks data against the schema. Only the specs run this file: the build publishes the code that Ajv generates in
 * its place (.ci/packaging/schema.js), so that users do not install Ajv.
 */
import { Ajv } from 'ajv';
import { SCHEMA } from './schema.js';

export const AJV_OPTIONS = {
  allErrors: true,
  verbose: true,
  strict: false,
  messages: false,
  // The only length in the schema is "not empty", and counting code points would need a helper of Ajv's at run time.
  unicode: false,
  logger: false,
} as const;

export const validate = new Ajv(AJV_OPTIONS).compile(SCHEMA);
