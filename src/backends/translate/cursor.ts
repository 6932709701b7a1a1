import { type Group, isGroup, keyOf, type Node } from './nodes.js';

/** A place among the nodes that stand between one pair of brackets. */
export abstract class Cursor {
  protected index = 0;

  constructor(protected readonly items: readonly Node[]) {}

  protected key(ahead = 0): string {
    return keyOf(this.items[this.index + ahead]);
  }

  protected brackets(ahead = 0): Group | undefined {
    const node = this.items[this.index + ahead];
    return isGroup(node, '(') ? node : undefined;
  }

  protected take(count: number): Node[] {
    return this.items.slice(this.index, (this.index += count));
  }
}
