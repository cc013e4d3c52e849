import { cents } from '../locale/format';

export function formatNetPremium({ toUs, currency }: { toUs: number; currency: string }): string {
  if (toUs === 0) return 'no net premium';
  return `we ${toUs > 0 ? 'receive' : 'pay'} ${currency} ${cents(Math.abs(toUs), currency)}`;
}
