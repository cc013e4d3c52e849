import { CommanderError } from 'commander';
import { describeFailure } from '../desk/shared/failure';
import { addressesIn } from './addresses';
import { fail } from './io/terminal';
import { buildProgram } from './program';

// When the launcher has handed over to a newer Node, stop if the launcher dies.
process.once('disconnect', () => process.exit(1));
process.channel?.unref();

// Node ignores this signal, so a file over the size limit is an error. write-file-atomic would make it fatal.
process.on('SIGXFSZ', () => undefined);

// Other users of this computer can list a process's arguments.
if (addressesIn(process.argv.slice(2)).length > 0) process.title = 'caplet';

buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else fail(describeFailure(error).message);
  });
