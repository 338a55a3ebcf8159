import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { ConvergenceError, InputError } from '../../solver/errors.ts';
import { CONTACT_STATES } from '../../solver/structure/cyclic-model.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats.ts';
import { packageVersion } from '../package-files.ts';
import { CancelledError, DEFAULT_THREADS } from '../workers/pool.ts';
import { cascadeCommand, deckCommand, flutterCommand, modesCommand, runCommand } from './study-commands.ts';
import { exampleCommand } from './example-command.ts';

const EXIT = { done: 0, failed: 1, badInput: 2, notConverged: 3, interrupted: 130 };

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function nodalDiameterRanges(text: string): [number, number][] {
  if (text === 'all') return [[0, Infinity]];
  return text.split(',').map((part) => {
    const [, first, last = first] = /^\s*([+-]?\d+)(?:\.\.([+-]?\d+))?\s*$/.exec(part) ?? [];
    if (Number(first) <= Number(last)) return [Number(first), Number(last)];
    throw new InvalidArgumentError('Give a number, a list such as 0,4,8, a range such as 0..10, or all.');
  });
}

function exportFormats(text: string): ExportFormat[] {
  const given = text
    .toLowerCase()
    .split(',')
    .map((part) => part.trim());
  const formats = EXPORT_FORMATS.filter((format) => given.includes(format));
  if (formats.length === new Set(given).size) return formats;
  throw new InvalidArgumentError(`Give any of ${EXPORT_FORMATS.join(', ')}, with commas between.`);
}

function buildProgram(): Command {
  const program = new Command('bladecycle')
    .description('Flutter limit cycles of shrouded blade rows with friction.')
    .version(packageVersion())
    .exitOverride()
    .addHelpText(
      'after',
      '\nStart with `bladecycle example`. Exit status: 0 done, 2 bad input, 3 not converged.',
    );

  const study = (usage: string, description: string) =>
    program
      .command(usage)
      .description(description)
      .option('--json', 'print one JSON document; progress goes to standard error')
      .option('--project <file>', 'keep stages and results here (default: beside the case)')
      .option('--threads <count>', 'solver threads', wholeNumber(1, 256), DEFAULT_THREADS)
      .option(
        '--set <key.path=value>',
        'override a key of the case; may be repeated',
        (item: string, items: string[] = []) => [...items, item],
      );

  const consent = () => new Option('--allow-program', 'let the case start its outside flow solver');
  study('run <case>', 'find the limit cycles of one wave by all three methods')
    .addOption(consent())
    .action(runCommand);
  study('modes <case-or-deck>', "list the sector's natural frequencies")
    .option(
      '--nd <numbers>',
      "nodal diameters: 4, or 0,4,8, or 0..10, or all (default: the case's or deck's)",
      nodalDiameterRanges,
    )
    .option('--count <count>', 'modes at each nodal diameter (default: 6)', wholeNumber(1, 500))
    .addOption(
      new Option('--contact <state>', 'the contact condition (default: stick, if the case has one)').choices(
        CONTACT_STATES,
      ),
    )
    .action(modesCommand);
  study('flutter <case>', 'give frequency and aerodynamic damping at every nodal diameter').action(
    flutterCommand,
  );
  study('cascade <case>', 'give the unsteady force and moment on a section').action(cascadeCommand);
  study('deck <case> <output>', "write the case's sector as a CalculiX deck").action(deckCommand);
  study('export <case-or-project> <folder>', 'write tables, matrices, a report and ParaView series')
    .option('--format <formats>', `any of ${EXPORT_FORMATS.join(',')}`, exportFormats, EXPORT_FORMATS)
    .option('--case <name-or-number>', "which of a project's cases")
    .option('--overwrite', 'write into a folder that is not empty')
    .addOption(consent())
    .action(async (path, folder, options) =>
      (await import('./export-command.ts')).exportCommand(path, folder, options),
    );
  program
    .command('example [name] [folder]')
    .description('list the examples, or copy one into a new folder')
    .option('--json', 'print one JSON document')
    .action(exampleCommand);

  // The application loads only when it is asked for, which keeps the other commands quick to start.
  const port = () =>
    new Option('--port <port>', 'the loopback port for the browser')
      .argParser(wholeNumber(0, 65535))
      .default(0, 'any free one');
  program
    .command('open [project]')
    .description('serve the application to a browser on this machine, or through an SSH tunnel')
    .addOption(port())
    .action(async (path, options) => (await import('./app-commands.ts')).openCommand(path, options));
  program
    .command('demo')
    .description('run the benchmark wheel and open it in the application')
    .addOption(port())
    .action(async (options) => (await import('./app-commands.ts')).demoCommand(options));
  return program;
}

function exitStatus(error: unknown): number {
  if (error instanceof CancelledError) return EXIT.interrupted;
  if (error instanceof InputError) return EXIT.badInput;
  return error instanceof ConvergenceError ? EXIT.notConverged : EXIT.failed;
}

export async function main(args: readonly string[]): Promise<number> {
  // A reader such as `head` may leave early.
  process.stdout.on('error', () => {});
  try {
    await buildProgram().parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' });
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    const status = exitStatus(error);
    const { message, stack } = error as Error;
    console.error(
      process.env.BLADECYCLE_DEBUG ? stack : `${status === EXIT.interrupted ? '' : 'error: '}${message}`,
    );
    return status;
  }
}
