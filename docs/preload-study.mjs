// How a case's verdict changes with the contact's preload: node preload-study.mjs case.yaml
import { run } from 'bladecycle';

for (const traction of [0.05, 0.1, 0.2]) {
  const { verdict } = await run(process.argv[2], { set: { 'contact.limitTraction': `${traction} N/mm^2` } });
  console.log(`${traction} N/mm²: ${verdict.headline}`);
}
