import { spawnSync } from 'node:child_process';
import { BIN } from '../support/scratch';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of `work` in milliseconds, after `warm` untimed runs. It is given the run's number, so that no two runs need be alike. */
export function timed(work, runs, warm = 0) {
  const times = Array.from({ length: warm + runs }, (_, run) => {
    const began = performance.now();
    work(run);
    return performance.now() - began;
  });
  return median(times.slice(warm));
}

/** Makes a Node process report its peak memory as it ends. */
export const REPORT_MEMORY = [
  '--import',
  'data:text/javascript,process.on("exit",()=>console.error("peak "+process.resourceUsage().maxRSS))',
];
export const peakMb = (stderr) => Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)[1]) / 1024;

export function run(program, args, cwd) {
  const done = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 30 });
  if (done.status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${done.stderr ?? done.error}`);
  return done;
}

/** One whole command, from a cold process. */
export function command(...args) {
  let done;
  const ms = timed(() => (done = run(process.execPath, [...REPORT_MEMORY, BIN, ...args])), 1);
  return { ms, mb: peakMb(done.stderr) };
}

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');

export function printTable(heads, rows) {
  console.log(`\n${[heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`);
}

/** A missed target fails the run. */
export function verdict(holds) {
  if (!holds) process.exitCode = 1;
  return holds ? 'holds' : 'MISSED';
}
