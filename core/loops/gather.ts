/** A deal's caplets, from its book's columns and its periods' records into the kernel's batch. */
import {
  AMOUNT,
  DISCOUNT,
  FORWARD,
  KERNEL_BATCH,
  PERIOD,
  RECORD_BYTES,
  RECORDS,
  ROOT_TIME,
  STRIKE,
  VOL_DAY,
} from './layout';
import { f64, i32, type usize } from './memory';

/** `recordIndices` has the index of each caplet's period record. Returns the sum of the forwards, which is NaN if any is. */
export function gather(count: usize, recordIndices: usize, amounts: usize, strikes: usize): f64 {
  let forwards: f64 = 0;
  for (let row: usize = 0; row < count; row++) {
    const record = RECORD_BYTES * i32.load(recordIndices + 4 * row);
    const forward = f64.load(record, RECORDS);
    forwards += forward;
    f64.store(8 * row, forward, KERNEL_BATCH + FORWARD);
    f64.store(8 * row, f64.load(record, RECORDS + 8), KERNEL_BATCH + DISCOUNT);
    f64.store(8 * row, f64.load(record, RECORDS + 16), KERNEL_BATCH + ROOT_TIME);
    i32.store(4 * row, i32.load(record, RECORDS + 24), KERNEL_BATCH + VOL_DAY);
    i32.store(4 * row, i32.load(record, RECORDS + 28), KERNEL_BATCH + PERIOD);
    f64.store(8 * row, f64.load(amounts + 8 * row), KERNEL_BATCH + AMOUNT);
    f64.store(8 * row, f64.load(strikes + 8 * row), KERNEL_BATCH + STRIKE);
  }
  return forwards;
}
