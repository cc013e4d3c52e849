/** A paper's page as data: its inputs, and the charts and tables that follow from them. */
import type { z } from 'zod';
import type { History } from '../../../core/api/value-at-risk';

/** A unit of rate, or the decimal places of a plain number. */
export type StudyUnit = 'percent' | 'bp' | number;

export interface StudyChart {
  title: string;
  x: [label: string, unit: StudyUnit];
  y: [label: string, unit: StudyUnit];
  series: { label: string; points: [number, number | null][]; style?: 'dashed' | 'bars' | 'dots' }[];
}

export interface StudyTable {
  title: string;
  columns: [head: string, unit: StudyUnit][];
  /** A pair is our figure and the printed one. */
  rows: (string | number | null | [number, number | undefined])[][];
}

export interface TreeNode {
  rate: number;
  contract: number;
  option: number;
}

export interface StudyView {
  charts: StudyChart[];
  tables: StudyTable[];
  tree?: Record<'now' | 'up' | 'down', TreeNode>;
}

export interface StudyPage<K extends string = string> {
  name: string;
  source: string;
  meaning: string;
  /** Each input's label, unit, value in the paper, and range. */
  inputs: Record<K, [label: string, unit: StudyUnit, paper: number, range: z.ZodNumber]>;
  usesHistory?: true;
  /** `asPrinted` is whether the inputs are the paper's, so that its figures belong beside ours. */
  view(inputs: Record<K, number>, asPrinted: boolean, history: () => History): StudyView;
}

export const studyPage = <K extends string>(page: StudyPage<K>): StudyPage => page;

export const plot = (xs: number[], f: (x: number) => number): [number, number][] => xs.map((x) => [x, f(x)]);
