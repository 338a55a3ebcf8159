// `npm start`: the command line, on the benchmark wheel unless arguments are given.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import './ready.js';

const command = resolve('dist/bladecycle.js');
const given = process.argv.slice(2);
const args = given.length > 0 ? given : ['run', resolve('resources/examples/benchmark-wheel/case.yaml')];
process.argv = [process.argv[0], command, ...args];
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(command).href);
