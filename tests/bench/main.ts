import { illustrativeMarket } from '../../core/market/illustrative';
import { scale } from './scale';

await scale(illustrativeMarket('2026-03-17'));
