import { inputErrorAt } from '../../errors.ts';
import type { ElementTypeName } from '../../structure/element-types.ts';
import type { Mesh } from '../../structure/mesh.ts';
import { quoted } from '../text.ts';
import { DataLine, normalName } from './data-line.ts';
import { MeshDraft, type MeshOptions } from './draft.ts';

/** Gmsh's solids by their type number: ours, and where each of our nodes stands in Gmsh's order. */
const SOLIDS: Record<number, readonly [ElementTypeName, number[]] | undefined> = {
  4: ['C3D4', [0, 1, 2, 3]],
  5: ['C3D8', [0, 1, 2, 3, 4, 5, 6, 7]],
  6: ['C3D6', [0, 1, 2, 3, 4, 5]],
  11: ['C3D10', [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]],
  17: ['C3D20', [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15]],
  18: ['C3D15', [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11]],
};
/** The dimension of its points, edges and faces. */
const MARKERS: Record<number, number | undefined> = { 15: 0, 1: 1, 8: 1, 2: 2, 3: 2, 9: 2, 10: 2, 16: 2 };
const SPACES = /\s+/;

/** The lines of one $Section, read in turn. */
class Section {
  readonly #lines: readonly string[];
  readonly #file: string;
  #next: number;

  constructor(lines: readonly string[], file: string, start: number) {
    [this.#lines, this.#file, this.#next] = [lines, file, start + 1];
  }

  line(): DataLine {
    while (this.#lines[this.#next]?.trim() === '') this.#next++;
    const line = new DataLine((this.#lines[this.#next] ?? '$').trim(), this.#file, ++this.#next, SPACES);
    if (line.text.startsWith('$'))
      throw line.error('the section ends before all that it promises. Save the mesh again.');
    return line;
  }

  /** So many lines as a field says. */
  lines(head: DataLine, field: number): DataLine[] {
    const lines: DataLine[] = [];
    for (let count = head.integer(field, 'a count'); count > 0; count--) lines.push(this.line());
    return lines;
  }

  /** Version 4's blocks, each with its first line. */
  eachBlock(read: (head: DataLine) => void): void {
    for (let count = this.line().integer(0, 'the number of blocks'); count > 0; count--) read(this.line());
  }
}

class GmshDraft extends MeshDraft {
  /** By dimension and number: each physical group's name, and each entity's groups. */
  readonly names = new Map<string, string>();
  readonly groups = new Map<string, number[]>();
  /** Version 2 repeats an element for each of its groups. */
  readonly #repeats = new Map<string, number>();

  addNode(id: DataLine, place: DataLine, first: number): void {
    this.nodes.define(id.integer(0, 'the node number'), id);
    for (let i = first; i < first + 3; i++) this.coordinates.push(place.number(i, 'a coordinate'));
  }

  add(line: DataLine, gmshType: number, first: number, groups: readonly number[], mayRepeat = false): void {
    const [type, order] = SOLIDS[gmshType] ?? [];
    if (!type && MARKERS[gmshType] === undefined)
      throw line.error(
        `element type ${gmshType} is not supported. Mesh with tetrahedra, wedges or bricks, and for second order set Mesh.SecondOrderIncomplete = 1.`,
      );
    const listed = line.fields
      .slice(first)
      .map((_, i) => this.nodes.indexOf(line.integer(first + i, 'a node number'), line));
    if (order && order.length !== listed.length)
      throw line.error(`an element of type ${gmshType} must list exactly ${order.length} nodes.`);
    const key = mayRepeat && type ? listed.join() : undefined;
    const element =
      this.#repeats.get(key ?? '') ??
      this.addElement(line.integer(0, 'the element number'), {
        type,
        nodes: order?.map((i) => listed[i]) ?? listed,
        line,
      });
    if (key) this.#repeats.set(key, element);
    const dimension = MARKERS[gmshType] ?? 3;
    for (const group of groups.map(Math.abs).filter(Boolean)) {
      const name =
        this.names.get(`${dimension} ${group}`) ??
        `PHYSICAL${['POINT', 'LINE', 'SURFACE', 'VOLUME'][dimension]}${group}`;
      this.elements.openSet(name).add(element);
    }
  }
}

const integers = (line: DataLine, first: number, count: number, what: string) =>
  line.fields.slice(first, first + count).map((_, i) => line.integer(first + i, what));

function readVersion2(draft: GmshDraft, nodes: Section, elements: Section): void {
  for (const line of nodes.lines(nodes.line(), 0)) draft.addNode(line, line, 1);
  for (const line of elements.lines(elements.line(), 0)) {
    const tags = line.integer(2, 'the number of tags');
    draft.add(
      line,
      line.integer(1, 'the element type'),
      3 + tags,
      integers(line, 3, Math.min(1, tags), 'the group'),
      true,
    );
  }
}

function readEntities(draft: GmshDraft, entities: Section): void {
  const counts = entities.line();
  [4, 7, 7, 7].forEach((at, dimension) => {
    for (const line of entities.lines(counts, dimension))
      draft.groups.set(
        `${dimension} ${line.integer(0, 'the entity')}`,
        integers(line, at + 1, line.integer(at, 'the number of groups'), 'a group'),
      );
  });
}

function readVersion4(draft: GmshDraft, nodes: Section, elements: Section, entities?: Section): void {
  if (entities) readEntities(draft, entities);
  nodes.eachBlock((head) => nodes.lines(head, 3).forEach((id) => draft.addNode(id, nodes.line(), 0)));
  elements.eachBlock((head) => {
    const [dimension, entity, type] = integers(head, 0, 3, "a block's heading");
    for (const line of elements.lines(head, 3))
      draft.add(line, type, 1, draft.groups.get(`${dimension} ${entity}`) ?? []);
  });
}

/** Reads a Gmsh mesh in ASCII, of version 2.2 or 4.1. Its physical groups become sets. */
export function readGmsh(text: string, file: string, options: MeshOptions = {}): Mesh {
  const [lines, draft] = [text.split('\n'), new GmshDraft(file, options)];
  const starts = new Map(
    lines.flatMap((line, i) => (line.startsWith('$') ? [[line.trim().slice(1), i]] : [])),
  );
  const optional = (name: string) =>
    starts.has(name) ? new Section(lines, file, starts.get(name) ?? 0) : undefined;
  const section = (name: string) => {
    const found = optional(name);
    if (!found) throw inputErrorAt({ file }, `the mesh has no $${name} section. Save it again from Gmsh.`);
    return found;
  };
  const format = section('MeshFormat').line();
  const [version] = format.fields;
  if (version !== '2.2' && version !== '4.1')
    throw format.error(
      `version ${quoted(version)} is not supported. Save the mesh as version 4.1 or 2.2, in ASCII.`,
    );
  if (starts.has('PartitionedEntities'))
    throw inputErrorAt({ file }, 'the mesh is partitioned. Save it as one part.');
  const names = optional('PhysicalNames');
  for (const line of names?.lines(names.line(), 0) ?? [])
    draft.names.set(
      integers(line, 0, 2, "a group's number").join(' '),
      normalName(line.fields.slice(2).join(' ')),
    );
  if (version === '2.2') readVersion2(draft, section('Nodes'), section('Elements'));
  else readVersion4(draft, section('Nodes'), section('Elements'), optional('Entities'));
  return draft.finish();
}
