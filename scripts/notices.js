// The notices that others' licences ask us to pass on: for what is bundled, what is installed beside it, and the fonts.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** Vite's `build.license`: each bundle lists the packages that went into it. */
export const LICENCE_LIST = { fileName: 'licences.json' };

const PDF_FONT = 'node_modules/pdfmake/fonts/Roboto/Roboto-Regular.ttf';
const OPEN_FONT_LICENCE = 'node_modules/@fontsource-variable/inter/LICENSE';

const readText = (file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trim();
const readJson = (file) => JSON.parse(readText(file));

/** Takes the list out of the bundle's folder. */
function bundledIn(folder) {
  const file = path.join(folder, LICENCE_LIST.fileName);
  const packages = readJson(file);
  rmSync(file);
  return packages.map((entry) => (entry.text ? entry : packageIn(path.join('node_modules', entry.name))));
}

/** Some packages keep their licence as a section of their README. */
function licenceInReadme(folder) {
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  const sections = readme ? readText(path.join(folder, readme)).split(/^#+ */m) : [];
  return sections.find((section) => /^licen[cs]e\n[^]*Copyright/i.test(section))?.trim();
}

function packageIn(folder) {
  const { name, version, license, author } = readJson(path.join(folder, 'package.json'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} states no licence, so it cannot be shipped`);
  const by = author ? `By ${author.name ?? author}. ` : '';
  const text = files.map((file) => readText(path.join(folder, file))).join('\n\n') || licenceInReadme(folder);
  return {
    name,
    version,
    identifier: license,
    text: text || `${by}The package has no licence file, and states these terms: https://spdx.org/licenses/${license}`,
  };
}

/** `dependencies` and theirs, which the packed app carries. */
function installed() {
  return Object.entries(readJson('package-lock.json').packages)
    .filter(([folder, { dev, optional, devOptional }]) => folder && !dev && !optional && !devOptional)
    .map(([folder]) => packageIn(folder));
}

/** pdfmake has no notice for its font. The font names its owner and its licence, whose text is the same as Inter's. */
async function pdfFont() {
  const { openSync } = await import('fontkit');
  const font = openSync(PDF_FONT);
  const terms = font.getName('license');
  if (!terms?.includes('SIL Open Font License, Version 1.1'))
    throw new Error(`${PDF_FONT} has a new licence: ${terms}`);
  const licence = readText(OPEN_FONT_LICENCE);
  return {
    name: font.familyName,
    version: 'font, from pdfmake',
    identifier: 'OFL-1.1',
    text: `${font.copyright}\n\n${licence.slice(licence.indexOf('This Font Software is licensed'))}`,
  };
}

export async function writeNotices(bundles, file) {
  const notices = [...bundles.flatMap(bundledIn), ...installed(), await pdfFont()].map(
    ({ name, version, identifier = 'see below', text }) => `${name} ${version} (${identifier})\n\n${text}`,
  );
  const preface =
    'Caplet Desk includes the software and fonts below. Each is under its own licence, and not under ours.';
  writeFileSync(file, `${[preface, ...[...new Set(notices)].sort()].join(`\n\n${'='.repeat(80)}\n`)}\n`);
}
