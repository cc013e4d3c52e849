import { z } from 'zod';
import { method } from '../shared/desk';
import { removeExcelLink, setExcelLink, writeExcelLink } from './write';

export const excelLinkMethods = {
  /** Null if there is no link. */
  excelLink: method('main', z.null(), (desk) => desk.excelLink ?? null),

  removeExcelLink: method('task', z.null(), removeExcelLink),
};

/** Only the host may call these. They share one lane, so no two writes overlap. */
export const excelLinkSteps = {
  setExcelLink: method('task', z.strictObject({ path: z.string() }), (desk, { path }) => setExcelLink(desk, path)),

  writeExcelLink: method('task', z.null(), writeExcelLink),
};
