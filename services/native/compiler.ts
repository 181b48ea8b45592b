import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { UnavailableError } from '../model/errors.ts';

const USUAL_NAMES = ['g++', 'c++', 'clang++'];

export interface Compiler {
  program: string;
  /** The rest of CXX, as in "ccache g++". */
  words: string[];
  compileFlags: string[];
  linkFlags: string[];
  /** Tells an upgraded compiler from the one that failed. */
  changedAt: number;
}

function wordsOf(text: string = ''): string[] {
  return text.split(/\s+/).filter(Boolean);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findProgram(name: string): string | undefined {
  const folders = name.includes('/') ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

/** The compiler that CXX names, or the first on the PATH. Throws, with the remedy, if there is none. It runs nothing. */
export function findCompiler(): Compiler {
  const { CXX = '', CXXFLAGS, LDFLAGS } = process.env;
  const [chosen, ...words] = findProgram(CXX) ? [CXX] : wordsOf(CXX);
  const program = (chosen ? [chosen] : USUAL_NAMES).map(findProgram).find(Boolean);
  if (!program) {
    throw new UnavailableError(
      chosen
        ? `CXX is "${CXX}", and there is no such program. Set it to a C++17 compiler, or unset it.`
        : `No C++ compiler is on the PATH (${USUAL_NAMES.join(', ')}). Install one, or name it in CXX, and the next command builds the kernel.`,
    );
  }
  const changedAt = statSync(program).mtimeMs;
  return { program, words, compileFlags: wordsOf(CXXFLAGS), linkFlags: wordsOf(LDFLAGS), changedAt };
}
