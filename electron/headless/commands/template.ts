import { InputError, quoted } from '../../../core/api/basics';
import { TABLE_KIND_NAMES, TABLE_KINDS, templateCsv } from '../../../core/api/files';
import { writeOutput } from '../io/output';
import { printJson } from '../io/terminal';

export function template(given: string, flags: { json?: boolean }): void {
  const kind = TABLE_KIND_NAMES.find((name) => name === given);
  if (!kind) throw new InputError(`${quoted(given)} is not one of ${TABLE_KIND_NAMES.join(', ')}`);
  if (flags.json) printJson({ rows: TABLE_KINDS[kind].template, roles: Object.keys(TABLE_KINDS[kind].roles) });
  else writeOutput(templateCsv(kind));
}
