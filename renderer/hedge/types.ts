import type { Input, Output } from '../client/api';

export type Scope = Input<'exposure'>;
export type Exposure = Output<'exposure'>;
export type Totals = NonNullable<Exposure['totals']['net']>;

/** A bucket that has been clicked. */
export interface Bucket {
  key: Input<'bucketDeals'>['key'];
  title: string;
}
