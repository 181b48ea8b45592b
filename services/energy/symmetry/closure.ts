import { keyOf } from '../../field/mixing.ts';

/** All products of some generators, up to a limit. */
export class Closure<Element> {
  readonly elements: Element[];
  readonly generators: Element[] = [];
  private readonly keys: Set<string>;

  constructor(
    identity: Element,
    private readonly times: (first: Element, second: Element) => Element,
    private readonly numbersOf: (element: Element) => number[],
    private readonly most: number,
  ) {
    this.elements = [identity];
    this.keys = new Set([this.keyOf(identity)]);
  }

  get isWhole(): boolean {
    return this.elements.length < this.most;
  }

  keyOf(element: Element): string {
    return keyOf(this.numbersOf(element));
  }

  has(element: Element): boolean {
    return this.keys.has(this.keyOf(element));
  }

  add(generator: Element): void {
    this.generators.push(generator);
    for (let at = 0; at < this.elements.length; at++)
      for (const each of this.generators) {
        if (!this.isWhole) return;
        const product = this.times(this.elements[at], each);
        if (this.has(product)) continue;
        this.keys.add(this.keyOf(product));
        this.elements.push(product);
      }
  }
}
