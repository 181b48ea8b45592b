// The short forms that flags and campaign files share.

/** "t,y,x" or "tyx". */
export function listOfLetters(text: string): string[] {
  return [...text.toLowerCase().replace(/[\s,]/g, '')];
}

/** "last" counts from the end. Anything but that and "first" is left as it is. */
export function namedFrame<Given>(frame: Given): Given | number {
  const name = String(frame).trim().toLowerCase();
  return name === 'first' ? 0 : name === 'last' ? -1 : frame;
}
