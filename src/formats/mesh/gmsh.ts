// Gmsh 2.2 and 4.1, ASCII and binary: https://gmsh.info/doc/texinfo/gmsh.html#MSH-file-format
import { identity } from '../../linalg/unionFind.ts';
import { quote } from '../../problem/errors.ts';
import { newReals } from '../numberList.ts';
import { Cursor, readData, type Scalar } from './cursor.ts';
import { dimensionOfKind, type MeshDraft } from './draft.ts';
import { GMSH_TYPES } from './gmshTypes.ts';
import { forEachRepeat } from './repeatedCells.ts';

const LEFT_OUT = new Map([
  [
    '$Periodic',
    'The periodic section is left out: its boundaries stay apart, and each takes a condition of its own.',
  ],
  ['$ElementNodeData', 'Data at each element’s own nodes ($ElementNodeData) are left out.'],
]);
const OF_NO_MATTER = /^\$(Comments?|Parametrizations|InterpolationScheme|GhostElements)$/;

/** From the file's numbers for nodes or elements to their places. They nearly always count up from 1. */
class Numbering {
  readonly numbers = newReals();
  private places?: Map<number, number>;

  add(number: number): void {
    const place = this.numbers.push(number);
    if (!this.places && number === this.numbers.values[0] + place) return;
    this.places ??= new Map(Array.from(this.numbers.view(), (own, k) => [own, k]));
    this.places.set(number, place);
  }

  find(number: number): number | undefined {
    if (this.places) return this.places.get(number);
    const place = number - this.numbers.values[0];
    return place >= 0 && place < this.numbers.length ? place : undefined;
  }
}

class GmshReader {
  private sizeType: Scalar = 'BigUint64';
  private readonly nodes = new Numbering();
  private readonly elements = new Numbering();
  private readonly names = new Map<string, string>();
  /** Until the end, a group is known by its dimension and its number. */
  private readonly membershipOfEntity = new Map<string, number>();
  private readonly firstOfRepeat = new Map<number, number>();
  private readonly dataNames = new Set<string>();
  private hasSurfaces = false;
  private hasVolumes = false;

  constructor(
    private readonly input: Cursor,
    private readonly draft: MeshDraft,
  ) {}

  read(): void {
    const { input, draft } = this;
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
      ['$Nodes', () => (isOld ? this.readOldNodes(false) : this.readNodes())],
      ['$ParametricNodes', () => this.readOldNodes(true)],
      ['$Elements', () => (isOld ? this.readOldElements() : this.readElements())],
    ]);
    const notes = new Set<string>();
    while (input.hasMore()) {
      const section = input.word();
      if (section[0] !== '$') throw input.error(`expected a section, not ${quote(section)}`);
      input.line();
      const start = input.offset;
      const end = `$End${section.slice(1)}`;
      if (sections.has(section)) {
        sections.get(section)!();
        input.expect(end);
        continue;
      }
      if (section === '$NodeData' || section === '$ElementData') {
        if (!readData(`A section ${section}`, draft, () => this.readValues(section, notes)))
          input.offset = start;
      } else if (!OF_NO_MATTER.test(section))
        notes.add(LEFT_OUT.get(section) ?? `The section ${quote(section)} is left out.`);
      input.skipPast(end);
    }
    draft.warnings.push(...notes, ...this.missingGroups());
    draft.pointNumbers = this.nodes.numbers.view();
    draft.groupSets.forEach((groups, k) => {
      draft.groupSets[k] = groups.map((group) => this.names.get(group) || group.slice(2));
    });
  }

  /** Once there is any physical group, Gmsh saves only the elements that are in one. */
  private missingGroups(): string[] {
    const { dimension } = this.draft;
    const lacking =
      this.hasVolumes && dimension < 3
        ? 'Volume'
        : this.hasSurfaces && dimension < 2
          ? 'Surface'
          : undefined;
    if (!lacking) return [];
    return [
      `The model has a ${lacking.toLowerCase()}, but the file has no cells in it. If you meant it to, mesh it and give it a Physical ${lacking}.`,
    ];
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
    const counts = input.numbers(4, sizeType);
    this.hasSurfaces ||= counts[2] > 0;
    this.hasVolumes ||= counts[3] > 0;
    counts.forEach((count, dimension) => {
      for (let left = input.count(count); left > 0; left--) {
        const tag = input.number();
        const [parentDimension] = partitioned ? input.numbers(2) : [dimension];
        if (partitioned) input.numbers(size());
        input.numbers(dimension ? 6 : 3, 'Float64');
        const groups = input.numbers(size()).map((group) => `${dimension} ${Math.abs(group)}`);
        if (parentDimension === dimension && groups.length > 0)
          this.membershipOfEntity.set(`${dimension} ${tag}`, this.draft.groupSets.push(groups) - 1);
        if (dimension) input.numbers(size());
      }
    });
  }

  private addNode(tag: number): void {
    const { input } = this;
    this.nodes.add(tag);
    this.draft.point(
      input.number('Float64'),
      input.number('Float64'),
      input.number('Float64'),
      input.place,
    );
  }

  /** Version 2 writes its counts as text even in a binary file. */
  private oldCount(): number {
    const count = this.input.count();
    this.input.line();
    return count;
  }

  /** A parametric node has its entity's dimension and number, and on a curve or a surface its parameters. */
  private readOldNodes(parametric: boolean): void {
    const { input } = this;
    const count = this.oldCount();
    this.draft.expect(count, 0, input.place);
    for (let k = 0; k < count; k++) {
      this.addNode(input.number());
      if (parametric && input.binary) input.numbers(input.numbers(2)[0] % 3, 'Float64');
      else if (parametric) input.line();
    }
  }

  private readNodes(): void {
    const { input, sizeType } = this;
    const [blocks, total] = input.numbers(4, sizeType);
    this.draft.expect(input.count(total), 0, input.place);
    for (let left = input.count(blocks); left > 0; left--) {
      const [dimension, , parametric] = input.numbers(3);
      for (const tag of input.reals(this.size(), sizeType)) {
        this.addNode(tag);
        if (parametric) input.numbers(dimension, 'Float64');
      }
    }
  }

  /** Reads the nodes of an element whose number has been read. */
  private addElement(type: number, tagType: Scalar, membership: number): void {
    const { input } = this;
    const facts = GMSH_TYPES.get(type);
    if (!facts) throw input.error(`the element type ${type} is not known`);
    const nodes = new Array<number>(facts.size);
    for (let k = 0; k < nodes.length; k++) {
      const tag = input.number(tagType);
      const point = this.nodes.find(tag);
      if (point === undefined) throw input.error(`an element uses node ${tag}, which is not there`);
      nodes[k] = point;
    }
    this.draft.cell(facts.kind, nodes, input.place, { membership });
  }

  private readOldElements(): void {
    const { input, draft } = this;
    const groupOfEntity = new Map<string, number>();
    let mayRepeat = false;
    let type = 0;
    let run = 0;
    let tagCount = 0;
    let last = { type: -1, group: 0, entity: 0, membership: 0 };
    const total = this.oldCount();
    for (let k = 0; k < total; k++, run--) {
      if (input.binary && run <= 0) [type, run, tagCount] = input.numbers(3);
      this.elements.add(input.number());
      if (!input.binary) {
        type = input.number();
        tagCount = input.number();
      }
      const group = input.count(tagCount) > 0 ? input.number() : 0;
      const entity = tagCount > 1 ? input.number() : 0;
      if (tagCount > 2) input.numbers(tagCount - 2);
      if (type !== last.type || group !== last.group || entity !== last.entity) {
        const dimension = dimensionOfKind(GMSH_TYPES.get(type)?.kind ?? 'point');
        const key = `${dimension} ${entity}`;
        if (!groupOfEntity.has(key)) groupOfEntity.set(key, group);
        mayRepeat ||= groupOfEntity.get(key) !== group;
        last = {
          type,
          group,
          entity,
          membership: group ? draft.group(`${dimension} ${group}`) : 0,
        };
      }
      this.addElement(type, 'Int32', last.membership);
    }
    if (mayRepeat) this.mergeRepeats();
  }

  /** Version 2 writes an element of several groups once for each. */
  private mergeRepeats(): void {
    const { draft } = this;
    const { values } = draft.memberships;
    const unions = new Map<string, number>();
    forEachRepeat(draft.cells, identity(draft.cellCount), (cell, first) => {
      if (draft.kindOf(cell) !== draft.kindOf(first)) return;
      const key = `${values[first]} ${values[cell]}`;
      if (!unions.has(key))
        unions.set(
          key,
          draft.groupSets.push([...new Set([...draft.groupsOf(first), ...draft.groupsOf(cell)])]) -
            1,
        );
      values[first] = unions.get(key)!;
      draft.repeats.add(cell);
      this.firstOfRepeat.set(cell, first);
    });
  }

  private readElements(): void {
    const { input, sizeType } = this;
    for (let blocks = input.count(input.numbers(4, sizeType)[0]); blocks > 0; blocks--) {
      const [dimension, entity, type] = input.numbers(3);
      const membership = this.membershipOfEntity.get(`${dimension} ${entity}`) ?? 0;
      for (let left = this.size(); left > 0; left--) {
        this.elements.add(input.number(sizeType));
        this.addElement(type, sizeType, membership);
      }
    }
  }

  /** Lists of strings, reals and integers come first, as text. Among them are the name, and the numbers of components and of items. */
  private readValues(section: string, notes: Set<string>): void {
    const { input, draft } = this;
    const place = input.here();
    const [name = 'data'] = Array.from({ length: this.oldCount() }, () =>
      input.line().trim().replace(/^"|"$/g, ''),
    );
    const writtenList = (): number[] =>
      Array.from({ length: input.count() }, () => input.written());
    writtenList();
    const [step, components, count] = writtenList();
    input.line();
    const values = new Float64Array(input.count(input.count(count) * input.count(components)));
    if (components === 0) throw input.error('a value has no components');
    const ofNodes = section === '$NodeData';
    const items = new Int32Array(count).map((_, k) => {
      const tag = input.number();
      for (let c = 0; c < components; c++) values[components * k + c] = input.datum('Float64');
      const item = (ofNodes ? this.nodes : this.elements).find(tag);
      if (item === undefined)
        throw input.error(`there is no ${ofNodes ? 'node' : 'element'} ${tag}`);
      return ofNodes ? item : (this.firstOfRepeat.get(item) ?? item);
    });
    if (step > 0 && this.dataNames.has(name))
      notes.add(`Of the steps of ${quote(name)}, the last is read.`);
    this.dataNames.add(name);
    (ofNodes ? draft.ofPoints : draft.ofCells).addArray(
      name,
      values,
      components,
      (k) => items[k],
      place,
    );
  }
}

export function readGmsh(bytes: Uint8Array, draft: MeshDraft): void {
  new GmshReader(new Cursor(bytes, draft.onShare), draft).read();
}
