import type Database from 'better-sqlite3';
import type { CaseDocument, CaseFiles, CaseInput } from '../case/case-input.ts';
import { explained, openDatabase } from './database.ts';
import { digest } from './digest.ts';
import { fromBytes, toBytes } from './encoding.ts';

/** Stages that no result uses are kept up to this size, newest first. */
const SPARE_STAGE_BYTES = 256 * 2 ** 20;

export interface StageCache {
  readStage<T>(key: string): T | undefined;
  writeStage(key: string, kind: string, value: unknown): void;
}

export interface StoredResult<T> {
  /** A digest of the case that gave it. */
  readonly inputs: string;
  /** The stages behind it, which stay in the project as long as it does. */
  readonly stageKeys: readonly string[];
  readonly value: T;
}

/** A project file: cases, their imported files, cached stages and results. Every change is one transaction. */
export class Project implements StageCache {
  readonly path: string;
  readonly #database: Database.Database;

  constructor(path: string) {
    this.path = path;
    this.#database = openDatabase(path);
  }

  close(): void {
    this.#database.close();
  }

  /** Does all of `change`, or none of it. */
  transaction<T>(change: () => T): T {
    try {
      return this.#database.transaction(change).immediate();
    } catch (error) {
      throw explained(error, this.path);
    }
  }

  #rows<Row>(sql: string, ...parameters: unknown[]): Row[] {
    try {
      return this.#database.prepare<unknown[], Row>(sql).all(...parameters);
    } catch (error) {
      throw explained(error, this.path);
    }
  }

  #run(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.transaction(() => this.#database.prepare(sql).run(...parameters));
  }

  readStage<T>(key: string): T | undefined {
    const [row] = this.#rows<{ value: Uint8Array }>('SELECT value FROM stages WHERE key = ?', key);
    return row && fromBytes<T>(row.value);
  }

  writeStage(key: string, kind: string, value: unknown): void {
    this.#run('INSERT OR REPLACE INTO stages VALUES (?, ?, ?)', key, kind, toBytes(value));
  }

  cases(): { id: number; document: CaseDocument }[] {
    const rows = this.#rows<{ id: number; document: string }>('SELECT id, document FROM cases ORDER BY id');
    return rows.map(({ id, document }) => ({ id, document: JSON.parse(document) as CaseDocument }));
  }

  files(caseId: number): CaseFiles {
    const sql =
      'SELECT name, bytes FROM case_files JOIN files USING (digest) WHERE case_id = ? ORDER BY name';
    return new Map(
      this.#rows<{ name: string; bytes: Uint8Array }>(sql, caseId).map(({ name, bytes }) => [name, bytes]),
    );
  }

  /**
   * Adds a case and returns its id.
   *
   * @param origin the case file's name; a case that came from the same file is replaced
   */
  addCase({ document, files }: CaseInput, origin?: string): number {
    return this.transaction(() => {
      const [{ id }] = this.#rows<{ id: number }>(
        `INSERT INTO cases (document, origin) VALUES (?, ?)
         ON CONFLICT (origin) DO UPDATE SET document = excluded.document RETURNING id`,
        JSON.stringify(document),
        origin ?? null,
      );
      this.#run('DELETE FROM case_files WHERE case_id = ?', id);
      this.attachFiles(id, files);
      return id;
    });
  }

  attachFiles(caseId: number, files: CaseFiles): void {
    this.transaction(() => {
      for (const [name, bytes] of files) {
        const key = digest(bytes);
        this.#run('INSERT OR IGNORE INTO files VALUES (?, ?)', key, bytes);
        this.#run('INSERT OR REPLACE INTO case_files VALUES (?, ?, ?)', caseId, name, key);
      }
    });
  }

  readResult<T>(caseId: number, command: string): StoredResult<T> | undefined {
    const sql = 'SELECT inputs, stage_keys AS keys, value FROM results WHERE case_id = ? AND command = ?';
    const [row] = this.#rows<{ inputs: string; keys: string; value: Uint8Array }>(sql, caseId, command);
    return (
      row && {
        inputs: row.inputs,
        stageKeys: JSON.parse(row.keys) as string[],
        value: fromBytes<T>(row.value),
      }
    );
  }

  writeResult(caseId: number, command: string, { inputs, stageKeys, value }: StoredResult<unknown>): void {
    this.transaction(() => {
      this.#run(
        'INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?)',
        caseId,
        command,
        inputs,
        JSON.stringify(stageKeys),
        toBytes(value),
      );
      this.#run('DELETE FROM files WHERE digest NOT IN (SELECT digest FROM case_files)');
      this.#run(
        `DELETE FROM stages WHERE rowid IN (SELECT id FROM (
           SELECT rowid AS id, sum(length(value)) OVER (ORDER BY rowid DESC) AS total FROM stages
           WHERE key NOT IN (SELECT used.value FROM results, json_each(stage_keys) AS used)
         ) WHERE total > ?)`,
        SPARE_STAGE_BYTES,
      );
    });
  }
}
