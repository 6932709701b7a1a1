import { writeFileSync } from 'node:fs';
import { benchPath, workPath } from '../work-folder.js';
import { PEER_RULES } from './constraints.js';
import { installOnce } from './install.js';

/** A scenario for the script `check_FOLDER.py`, run in a virtual environment of its own. */
export function pythonPeer(folder, { title, name, packages, env, share = 1, rules: ownRules }) {
  const home = workPath('peers', folder);
  const python = `${home}/bin/python`;
  return {
    title,
    records: (usual) => Math.ceil(usual * share),
    install: () =>
      installOnce(folder, [
        ['python3', '-m', 'venv', home],
        [python, '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...packages],
      ]),
    rival(data) {
      const rules = ownRules ?? workPath('peer-rules.json');
      const findings = workPath(`${folder}-findings.csv`);
      if (ownRules === undefined) writeFileSync(rules, JSON.stringify(PEER_RULES));
      return {
        name,
        command: [python, benchPath(`peers/check_${folder}.py`), rules, data, findings],
        env,
        outputs: [findings],
        counts: ({ stdout }) => JSON.parse(stdout.trimEnd().split('\n').at(-1)),
      };
    },
  };
}
