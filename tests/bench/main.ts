import { cpus } from 'node:os';
import { benchMarket } from './market';
import { scale } from './scale';
import { speed } from './speed';

// `npm run bench -- speed` or `-- scale` runs one half.
const [only] = process.argv.slice(2);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
if (only !== 'scale') speed(benchMarket());
if (only !== 'speed') await scale(benchMarket());
