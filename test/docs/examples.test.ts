// The tutorial and the gallery, run as they are written. With UPDATE_PICTURES set, it also renews their pictures.
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../../services/model/package.ts';
import { cliJson } from '../support/in-process.ts';
import { scratchFolder, shellWords } from '../support/processes.ts';
import { serveEmptyCatalog } from '../support/served.ts';

const docs = join(packageRoot, 'docs');
const read = (name) => readFileSync(join(docs, name), 'utf8');
const cwd = scratchFolder();
const { server } = await serveEmptyCatalog(2);

function commandsIn(text) {
  const lines = [...text.matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) => block.trim().split(/(?<!\\)\n/));
  return lines.map((line) => shellWords(line).slice(1));
}

/** Gives each command's answer, and checks that the text shows each picture that they make. */
async function runAll(text) {
  const [ids, answers] = [{}, []];
  for (const words of commandsIn(text)) {
    const answer = await cliJson([...words.map((word) => ids[word] ?? word), '--server', server.address], { cwd });
    answers.push(answer);
    ids.CAMPAIGN = answer.campaign?.id ?? ids.CAMPAIGN;
    ids.SADDLE = answer.route?.transitions[0].saddleId ?? ids.SADDLE;
    if (words[0] === 'explore') [ids.LOWEST, ids.SECOND] = answer.states.map(({ id }) => id);
    const picture = words.find((word) => word.endsWith('.svg'));
    if (!picture) continue;
    expect(text).toContain(`(images/${picture})`);
    if (process.env.UPDATE_PICTURES) copyFileSync(join(cwd, picture), join(docs, 'images', picture));
    expect(readFileSync(join(cwd, picture), 'utf8')).toContain('<svg');
  }
  return answers;
}

it('gives what the tutorial says', async () => {
  const text = read('tutorial.md');
  const [{ states }, { route }] = await runAll(text);
  expect(states.length).toBe(2);
  for (const { name, energy } of states) {
    const row = text.split('\n').find((line) => line.endsWith(`  ${name}`));
    expect(Number(row.split(/ +/)[1])).toBeCloseTo(energy, 7);
  }
  expect(text).toContain(`The barrier is ${route.barrier.toPrecision(4)}.`);
});

const examples = read('gallery.md').split('\n## ').slice(1);
it.each(examples.map((text) => [text.split('\n')[0], text]))('gives the state of "%s"', async (_, text) => {
  const [{ states }] = await runAll(text);
  const [, promised] = /`([^`]+)`/.exec(text);
  const isSweep = new Set(states.map(({ problemId }) => problemId)).size > 1;
  expect(String((isSweep ? states : states.slice(0, 1)).map(({ name }) => name))).toContain(promised);
});

it('has no link that leads nowhere', () => {
  const pages = ['../README.md', ...readdirSync(docs).filter((name) => name.endsWith('.md'))];
  const anchorOf = (title) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-');
  const anchorsIn = (page) => [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(docs, target)) && (!anchor || anchorsIn(target).includes(anchor)) ? [] : page + link;
    }),
  );
  expect(broken).toEqual([]);
});
