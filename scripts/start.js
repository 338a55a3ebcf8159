// `npm start`: the application on the benchmark wheel, or the command line if arguments are given.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import './ready.js';

const command = resolve('dist/bladecycle.js');
const given = process.argv.slice(2);
process.argv = [process.argv[0], command, ...(given.length > 0 ? given : ['demo'])];
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(command).href);
