import type { Output } from '../client/api';
import { bp, fixed, percent } from '../locale/format';
import { bpAxis, numberAxis, rateAxis, type Axis } from '../shared/axes';

export type StudyView = NonNullable<Output<'study'>['view']>;
type Labelled = StudyView['charts'][number]['x'];

export function axisOf([label, unit]: Labelled): Axis {
  if (unit === 'percent') return rateAxis(label);
  return unit === 'bp' ? bpAxis(label) : numberAxis(label);
}

export function formatInUnit(value: number | null, unit: Labelled[1]): string {
  if (unit === 'percent') return percent(value);
  return unit === 'bp' ? bp(value) : fixed(value, unit);
}
