// Gmsh 2.2 and 4.1, ASCII and binary: https://gmsh.info/doc/texinfo/gmsh.html#MSH-file-format
import { quote } from '../../problem/errors.ts';
import { Cursor, type Scalar } from './cursor.ts';
import type { CellKind, MeshDraft } from './draft.ts';

/** Each element type's number of nodes. */
const NODE_COUNTS: Partial<Record<CellKind, Record<number, number>>> = {
  point: { 15: 1 },
  line: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  triangle: {
    2: 3,
    9: 6,
    20: 9,
    21: 10,
    22: 12,
    23: 15,
    24: 15,
    25: 21,
    42: 28,
    43: 36,
    44: 45,
    45: 55,
    46: 66,
  },
  quad: {
    3: 4,
    10: 9,
    16: 8,
    36: 16,
    37: 25,
    38: 36,
    39: 12,
    40: 16,
    41: 20,
    47: 49,
    48: 64,
    49: 81,
  },
  tetrahedron: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 71: 84, 72: 120, 73: 165 },
  hexahedron: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216 },
  prism: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75 },
  pyramid: { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55 },
};
const TYPES = new Map(
  Object.entries(NODE_COUNTS).flatMap(([kind, counts]) =>
    Object.entries(counts).map(([type, size]) => [Number(type), { kind: kind as CellKind, size }]),
  ),
);

class GmshReader {
  private sizeType: Scalar = 'BigUint64';
  private readonly pointOf = new Map<number, number>();
  private readonly names = new Map<string, string>();
  private readonly groupsOfEntity = new Map<string, string[]>();

  constructor(
    private readonly input: Cursor,
    private readonly draft: MeshDraft,
  ) {}

  read(): void {
    const { input } = this;
    input.skipPast('$MeshFormat');
    const [version, binary, size] = input.numbers(3);
    const isOld = Math.floor(version) === 2;
    if (!isOld && version !== 4.1)
      throw input.error(`Gmsh format ${version} is not read; save the mesh as 2.2 or 4.1`);
    input.line();
    if (size === 4) this.sizeType = 'Uint32';
    input.binary = binary === 1;
    if (input.binary) input.littleEndian = input.number() === 1;
    input.expect('$EndMeshFormat');
    const sections = new Map([
      ['$PhysicalNames', () => this.readNames()],
      ['$Entities', () => this.readEntities(false)],
      ['$PartitionedEntities', () => this.readEntities(true)],
      ['$Nodes', () => (isOld ? this.readOldNodes() : this.readNodes())],
      ['$Elements', () => (isOld ? this.readOldElements() : this.readElements())],
    ]);
    while (input.hasMore()) {
      const section = input.word();
      if (section[0] !== '$') throw input.error(`expected a section, not ${quote(section)}`);
      input.line();
      sections.get(section)?.();
      if (sections.has(section)) input.expect(`$End${section.slice(1)}`);
      else input.skipPast(`$End${section.slice(1)}`);
    }
    this.draft.cells.forEach((cells, dimension) => {
      for (const cell of cells)
        cell.labels &&= cell.labels.map((tag) => this.names.get(`${dimension} ${tag}`) || tag);
    });
  }

  private size = (): number => this.input.count(this.input.number(this.sizeType));

  private readNames(): void {
    const { input } = this;
    for (let left = input.count(); left > 0; left--)
      this.names.set(
        `${input.written()} ${input.written()}`,
        input.line().trim().replace(/^"|"$/g, ''),
      );
  }

  private readEntities(partitioned: boolean): void {
    const { input, size, sizeType } = this;
    if (partitioned) {
      input.number(sizeType);
      for (let ghosts = size(); ghosts > 0; ghosts--) input.numbers(2);
    }
    input.numbers(4, sizeType).forEach((count, dimension) => {
      for (let left = input.count(count); left > 0; left--) {
        const tag = input.number();
        const [parentDimension] = partitioned ? input.numbers(2) : [dimension];
        if (partitioned) input.numbers(size());
        input.numbers(dimension ? 6 : 3, 'Float64');
        const groups = input.numbers(size()).map((group) => String(Math.abs(group)));
        if (parentDimension === dimension) this.groupsOfEntity.set(`${dimension} ${tag}`, groups);
        if (dimension) input.numbers(size());
      }
    });
  }

  private addNode(tag: number, extra = 0): void {
    this.pointOf.set(
      tag,
      this.draft.point(this.input.numbers(3 + extra, 'Float64'), this.input.place),
    );
  }

  /** Version 2 writes its counts as text even in a binary file. */
  private oldCount(): number {
    const count = this.input.count();
    this.input.line();
    return count;
  }

  private readOldNodes(): void {
    for (let left = this.oldCount(); left > 0; left--) this.addNode(this.input.number());
  }

  private readNodes(): void {
    const { input, sizeType } = this;
    for (let blocks = input.count(input.numbers(4, sizeType)[0]); blocks > 0; blocks--) {
      const [dimension, , parametric] = input.numbers(3);
      for (const tag of input.numbers(this.size(), sizeType))
        this.addNode(tag, parametric ? dimension : 0);
    }
  }

  private element(type: number, tagType: Scalar): { kind: CellKind; nodes: number[] } {
    const { input } = this;
    const facts = TYPES.get(type);
    if (!facts) throw input.error(`the element type ${type} is not known`);
    const nodes = input.numbers(facts.size, tagType).map((tag) => {
      const point = this.pointOf.get(tag);
      if (point === undefined) throw input.error(`an element uses node ${tag}, which is not there`);
      return point;
    });
    return { kind: facts.kind, nodes };
  }

  private readOldElements(): void {
    const { input, draft } = this;
    // An element of several groups is written once for each.
    const seen = new Map<string, string[]>();
    const groupOfEntity = new Map<string, number>();
    let [type, run, tagCount] = [0, 0, 0];
    const total = this.oldCount();
    for (let k = 0; k < total; k++, run--) {
      if (input.binary && run <= 0) [type, run, tagCount] = input.numbers(3);
      input.number();
      if (!input.binary) [type, tagCount] = input.numbers(2);
      const [group = 0, entity] = input.numbers(tagCount);
      const { kind, nodes } = this.element(type, 'Int32');
      const labels = group ? [String(group)] : [];
      const place = `${kind} ${entity}`;
      if (!groupOfEntity.has(place)) groupOfEntity.set(place, group);
      const key = group ? `${kind} ${nodes.join()}` : '';
      if (groupOfEntity.get(place) !== group && seen.has(key)) seen.get(key)!.push(...labels);
      else {
        if (key) seen.set(key, labels);
        draft.cell(kind, nodes, input.place, labels);
      }
    }
  }

  private readElements(): void {
    const { input, sizeType } = this;
    for (let blocks = input.count(input.numbers(4, sizeType)[0]); blocks > 0; blocks--) {
      const [dimension, entity, type] = input.numbers(3);
      const labels = this.groupsOfEntity.get(`${dimension} ${entity}`);
      for (let left = this.size(); left > 0; left--) {
        input.number(sizeType);
        const { kind, nodes } = this.element(type, sizeType);
        this.draft.cell(kind, nodes, input.place, labels);
      }
    }
  }
}

export function readGmsh(bytes: Uint8Array, draft: MeshDraft): void {
  new GmshReader(new Cursor(bytes), draft).read();
}
