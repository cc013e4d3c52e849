/** The command line's grammar. Each command's code loads only when it runs, which keeps `price` quick to start. */
import { Command, InvalidArgumentError, Option } from 'commander';
import { STRIKE_FIELDS } from '../../core/trades/products';
import { version } from '../../package.json';

type Action = (...args: never[]) => unknown;

const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}

export function buildProgram(): Command {
  const program = new Command('caplet')
    .description('Caplet Desk: interest-rate caps, floors and collars')
    .version(version)
    .exitOverride();
  const examples: string[] = [];

  function command(usage: string, description: string, example: string, load: () => Promise<Action>): Command {
    examples.push(`  caplet ${example}`);
    return program
      .command(usage)
      .description(description)
      .option('--json', 'print JSON for a program to read')
      .addHelpText('after', `\nExample:\n  caplet ${example}`)
      .action(async (...args: unknown[]) => void (await (await load())(...(args as never[]))));
  }
  const onMarket = (added: Command): Command => added.requiredOption('--market <file>', 'the market, as JSON');
  const onDatabase = (added: Command): Command =>
    added.option('--db <path>', 'the database (default: the one in your data folder)');
  const pricing = (): Promise<typeof import('./commands/pricing')> => import('./commands/pricing');
  const store = (): Promise<typeof import('./commands/store')> => import('./commands/store');
  const hosts = (): Promise<typeof import('./commands/hosts')> => import('./commands/hosts');

  onDatabase(
    command(
      'open',
      'start the workstation: in its window, or else in a browser',
      'open',
      async () => (await hosts()).open,
    ),
  );
  onDatabase(
    command(
      'serve',
      'serve the workstation to a browser on this computer',
      'serve --port 0',
      async () => (await hosts()).serve,
    ),
  ).option('--port <n>', 'the port; 0 takes a free one', port, 0);
  onMarket(
    command(
      'price <trades>',
      'value trades',
      'price trades.json --market market.json --caplets',
      async () => (await pricing()).price,
    ),
  )
    .option('--caplets', 'list each unpaid caplet')
    .option('--greeks', 'add intrinsic and time value, delta, gamma, vega and theta');
  onMarket(
    command(
      'solve <trades>',
      'find the strike at which each trade is worth its premium',
      'solve collars.json --market market.json --for floorStrike',
      async () => (await pricing()).solve,
    ),
  ).addOption(choice('--for <strike>', 'the strike to find', STRIKE_FIELDS).makeOptionMandatory());
  onDatabase(
    command(
      'import <file>',
      'store a file: all of it or none',
      'import market.json --as market',
      async () => (await store()).importFile,
    ),
  ).addOption(choice('--as <kind>', 'what the file holds', ['market']).makeOptionMandatory());

  return program.addHelpText(
    'after',
    `\nExamples:\n${examples.join('\n')}\n\nExit status: 0 done, 1 bad input, 2 bad usage.`,
  );
}
