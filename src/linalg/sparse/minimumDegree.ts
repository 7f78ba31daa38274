// Approximate minimum degree ordering, after Amestoy, Davis and Duff (1996).
//
// An eliminated variable becomes an "element" that stands for the clique of its members, so fill is
// never stored. Variables with the same neighbours merge, and `weight` counts the rows in each.
import type { Pattern } from '../pattern.ts';
import { identity } from '../unionFind.ts';
import { DegreeQueue } from './degreeQueue.ts';

/** The rows in the order of elimination. */
export function minimumDegreeOrder(pattern: Pattern): Int32Array {
  return new QuotientGraph(pattern).eliminateAll(Infinity)!;
}

/** Likewise, but it gives up as soon as a pivot has more neighbours than `mostFront`. */
export function sparingOrder(pattern: Pattern, mostFront: number): Int32Array | undefined {
  return new QuotientGraph(pattern).eliminateAll(mostFront);
}

class QuotientGraph {
  private readonly size: number;
  /** A variable's list holds its elements, then its neighbouring variables. It never grows. */
  private readonly list: Int32Array;
  private readonly listStart: Int32Array;
  private readonly listLength: Int32Array;
  private readonly elementCount: Int32Array;
  /** Zero once a variable is eliminated or merged. */
  private readonly weight: Int32Array;
  private readonly degree: Int32Array;
  /** The rows of a merged variable form a ring. */
  private readonly nextRow: Int32Array;

  private members: Int32Array;
  private membersEnd = 0;
  private readonly memberStart: Int32Array;
  private readonly memberCount: Int32Array;
  /** Zero once an element is absorbed by another. */
  private readonly elementWeight: Int32Array;
  /** An element's weight outside the newest element. */
  private readonly outside: Int32Array;

  private readonly mark: Int32Array;
  private stamp = 0;
  private readonly hash: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly queue: DegreeQueue;
  private readonly order: Int32Array;
  private ordered = 0;
  /** Where the dense rows begin in the order. */
  private sparseCount: number;

  constructor({ size, start, neighbours }: Pattern) {
    const perRow = (): Int32Array => new Int32Array(size);
    this.size = this.sparseCount = size;
    this.list = neighbours.slice();
    this.listStart = start;
    this.listLength = perRow();
    this.elementCount = perRow();
    this.weight = perRow().fill(1);
    this.degree = perRow();
    this.nextRow = identity(size);
    this.members = new Int32Array(neighbours.length + size);
    this.memberStart = perRow();
    this.memberCount = perRow();
    this.elementWeight = perRow();
    this.outside = perRow();
    this.mark = perRow();
    this.hash = perRow();
    this.hashHead = perRow().fill(-1);
    this.hashNext = perRow();
    this.queue = new DegreeQueue(size);
    this.order = perRow();

    // A hub's list would be scanned again for each neighbour; it belongs at the end anyway.
    const dense = Math.max(16, 10 * Math.sqrt(size));
    for (let v = 0; v < size; v++) {
      this.degree[v] = this.listLength[v] = start[v + 1] - start[v];
      if (this.degree[v] > dense) {
        this.weight[v] = 0;
        this.order[--this.sparseCount] = v;
      } else this.queue.insert(v, this.degree[v]);
    }
  }

  eliminateAll(mostFront: number): Int32Array | undefined {
    while (this.ordered < this.sparseCount) {
      const pivot = this.queue.popLowest();
      this.emit(pivot);
      const first = this.formElement(pivot);
      this.weighOverlaps(first);
      for (let k = first; k < this.membersEnd; k++) this.updateMember(this.members[k], pivot);
      for (let k = first; k < this.membersEnd; k++) this.mergeTwins(this.members[k]);
      this.closeElement(pivot, first);
      if (this.elementWeight[pivot] > mostFront) return undefined;
    }
    return this.order;
  }

  private emit(variable: number): void {
    let row = variable;
    do {
      this.order[this.ordered++] = row;
      row = this.nextRow[row];
    } while (row !== variable);
    this.weight[variable] = 0;
  }

  /** Appends and marks all that the pivot reaches, and absorbs its elements. Returns the start. */
  private formElement(pivot: number): number {
    if (this.membersEnd + this.size > this.members.length) this.compactMembers();
    const first = this.membersEnd;
    const start = this.listStart[pivot];
    const variablesStart = start + this.elementCount[pivot];
    this.stamp++;
    for (let k = start; k < variablesStart; k++) {
      const element = this.list[k];
      if (this.elementWeight[element] === 0) continue;
      const from = this.memberStart[element];
      this.adopt(this.members, from, from + this.memberCount[element]);
      this.elementWeight[element] = 0;
    }
    this.adopt(this.list, variablesStart, start + this.listLength[pivot]);
    return first;
  }

  private adopt(variables: Int32Array, from: number, to: number): void {
    const { weight, mark, stamp } = this;
    for (let k = from; k < to; k++) {
      const v = variables[k];
      if (weight[v] === 0 || mark[v] === stamp) continue;
      mark[v] = stamp;
      this.members[this.membersEnd++] = v;
      this.queue.remove(v, this.degree[v]);
    }
  }

  private weighOverlaps(first: number): void {
    const { list, mark, stamp, outside, elementWeight } = this;
    for (let m = first; m < this.membersEnd; m++) {
      const v = this.members[m];
      const weight = this.weight[v];
      const end = this.listStart[v] + this.elementCount[v];
      for (let k = this.listStart[v]; k < end; k++) {
        const element = list[k];
        outside[element] =
          (mark[element] === stamp ? outside[element] : elementWeight[element]) - weight;
        mark[element] = stamp;
      }
    }
  }

  /** Prunes a member's list, and bounds its degree outside the new element. */
  private updateMember(v: number, pivot: number): void {
    const { list, mark, stamp, weight, outside, elementWeight } = this;
    const start = this.listStart[v];
    const variablesStart = start + this.elementCount[v];
    const listEnd = start + this.listLength[v];
    let end = start;
    let degree = 0;
    let hash = 0;
    for (let k = start; k < variablesStart; k++) {
      const element = list[k];
      if (outside[element] === 0) elementWeight[element] = 0;
      if (elementWeight[element] === 0) continue;
      degree += outside[element];
      hash = (hash + element) | 0;
      list[end++] = element;
    }
    const elementsEnd = end;
    for (let k = variablesStart; k < listEnd; k++) {
      const other = list[k];
      if (weight[other] === 0 || mark[other] === stamp) continue;
      degree += weight[other];
      hash = (hash + other) | 0;
      list[end++] = other;
    }
    // With no neighbour outside the element, it can follow the pivot at no cost.
    if (degree === 0) return this.emit(v);

    // There is room: the list has just lost the pivot, or one of the pivot's elements.
    list[end] = list[elementsEnd];
    list[elementsEnd] = pivot;
    this.elementCount[v] = elementsEnd - start + 1;
    this.listLength[v] = end - start + 1;
    this.degree[v] = Math.min(this.degree[v], degree);
    const bucket = (hash & 0x7fffffff) % this.size;
    this.hash[v] = bucket;
    this.hashNext[v] = this.hashHead[bucket];
    this.hashHead[bucket] = v;
  }

  /** Merges the variables with equal lists in a member's hash bucket, and empties the bucket. */
  private mergeTwins(member: number): void {
    const { hashNext, weight, nextRow } = this;
    const head = this.hashHead[this.hash[member]];
    this.hashHead[this.hash[member]] = -1;
    for (let v = head; v >= 0 && hashNext[v] >= 0; v = hashNext[v]) {
      if (weight[v] === 0) continue;
      this.markList(v);
      for (let twin = hashNext[v]; twin >= 0; twin = hashNext[twin]) {
        if (weight[twin] === 0 || this.listLength[twin] !== this.listLength[v]) continue;
        if (!this.listIsMarked(twin)) continue;
        weight[v] += weight[twin];
        weight[twin] = 0;
        const afterV = nextRow[v];
        nextRow[v] = nextRow[twin];
        nextRow[twin] = afterV;
      }
    }
  }

  private markList(v: number): void {
    const end = this.listStart[v] + this.listLength[v];
    this.stamp++;
    for (let k = this.listStart[v]; k < end; k++) this.mark[this.list[k]] = this.stamp;
  }

  private listIsMarked(v: number): boolean {
    const end = this.listStart[v] + this.listLength[v];
    for (let k = this.listStart[v]; k < end; k++) {
      if (this.mark[this.list[k]] !== this.stamp) return false;
    }
    return true;
  }

  /** Keeps the members that are left, and queues them under their new degrees. */
  private closeElement(pivot: number, first: number): void {
    const { members, weight, degree } = this;
    let end = first;
    let total = 0;
    for (let k = first; k < this.membersEnd; k++) {
      total += weight[members[k]];
      if (weight[members[k]] > 0) members[end++] = members[k];
    }
    const remaining = this.sparseCount - this.ordered;
    for (let k = first; k < end; k++) {
      const v = members[k];
      degree[v] = Math.min(degree[v] + total, remaining) - weight[v];
      this.queue.insert(v, degree[v]);
    }
    this.membersEnd = end;
    this.memberStart[pivot] = first;
    this.memberCount[pivot] = end - first;
    this.elementWeight[pivot] = total;
  }

  /** Drops the absorbed elements' members, and leaves room for as many again as stay. */
  private compactMembers(): void {
    const live = this.order.subarray(0, this.ordered).filter((e) => this.elementWeight[e] > 0);
    const kept = live.reduce((sum, element) => sum + this.memberCount[element], 0);
    const members = new Int32Array(Math.max(this.members.length, 2 * (kept + this.size)));
    this.membersEnd = 0;
    for (const element of live) {
      const from = this.memberStart[element];
      members.set(this.members.subarray(from, from + this.memberCount[element]), this.membersEnd);
      this.memberStart[element] = this.membersEnd;
      this.membersEnd += this.memberCount[element];
    }
    this.members = members;
  }
}
