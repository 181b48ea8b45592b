import { NAME } from '../formula/vocabulary.ts';

const ASSIGNMENT = new RegExp(`^\\s*(${NAME.source})\\s*=(.*)$`, 'su');
const BETWEEN = new RegExp(`[,;\\n](?=[ \\t]{0,80}${NAME.source}\\s*=)`, 'u');

/** "a=0.2,b=0.1" has two, and "a=0.1,0.2" one. Nothing, unless it begins with a name and "=". */
export function assignmentsIn(text: string): [name: string, value: string][] | undefined {
  if (!ASSIGNMENT.test(text)) return undefined;
  return text.split(BETWEEN).flatMap((entry): [string, string][] => {
    const [, name, value] = ASSIGNMENT.exec(entry) ?? [];
    return name ? [[name, value.trim().replace(/;$/, '')]] : [];
  });
}
