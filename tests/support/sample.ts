import { fillWithSample } from '../../electron/desk/sample/fill';
import { testDesk } from './desk';

/** A `testDesk` that holds the sample, dated from `today` or else from the tests' usual day. It takes a few seconds. */
export async function sampleTestDesk(today = undefined) {
  const made = await testDesk();
  if (today) made.goTo(today);
  fillWithSample(made.desk);
  return made;
}
