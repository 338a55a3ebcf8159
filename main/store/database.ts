import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../../solver/errors.ts';

/** "BLCY" */
const APPLICATION_ID = 0x424c4359;
export const FORMAT_VERSION = 1;

const TABLES = `
  CREATE TABLE cases (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    document TEXT NOT NULL,
    origin TEXT UNIQUE,
    deleted INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE TABLE files (digest TEXT PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
  CREATE TABLE case_files (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    digest TEXT NOT NULL REFERENCES files,
    PRIMARY KEY (case_id, name)
  ) STRICT;
  CREATE TABLE stages (key TEXT PRIMARY KEY, kind TEXT NOT NULL, value BLOB NOT NULL) STRICT;
  CREATE TABLE results (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    command TEXT NOT NULL,
    inputs TEXT NOT NULL,
    stage_keys TEXT NOT NULL,
    value BLOB NOT NULL,
    PRIMARY KEY (case_id, command)
  ) STRICT;
`;

const FAULTS: Record<string, string> = {
  SQLITE_NOTADB: 'is not a BladeCycle project. Choose another file.',
  SQLITE_CORRUPT: 'is damaged. Restore it from a backup, or choose another file.',
  SQLITE_FULL: 'cannot grow: the disk is full. Free some space and run again.',
  SQLITE_BUSY: 'is locked by another program. Close that program and try again.',
  SQLITE_READONLY: 'may not be written. Check its permissions, or choose another file.',
  SQLITE_CANTOPEN: 'cannot be opened. Check the path and its permissions, or choose another file.',
  SQLITE_IOERR: 'could not be read or written. Check the disk and its free space.',
};

/** Puts an SQLite failure that the user can mend into words. */
export function explained(error: unknown, path: string): unknown {
  const fault = error instanceof Database.SqliteError && FAULTS[error.code.split('_', 2).join('_')];
  return fault ? new InputError(`The project ${path} ${fault}`) : error;
}

/** Opens a project file, or makes it. Any other file is refused as it is. */
export function openDatabase(path: string): Database.Database {
  if (!existsSync(dirname(path)))
    throw new InputError(`The folder of the project ${path} does not exist. Make it first.`);
  let database: Database.Database | undefined;
  try {
    database = new Database(path, { timeout: 30_000 });
    prepare(database, path);
    return database;
  } catch (error) {
    database?.close();
    throw explained(error, path);
  }
}

function prepare(database: Database.Database, path: string): void {
  const setting = (name: string) => database.pragma(name, { simple: true }) as number;
  const isBlank = () =>
    setting('application_id') === 0 && !database.prepare('SELECT 1 FROM sqlite_schema').get();
  if (isBlank()) {
    database.pragma('auto_vacuum = FULL');
    const create = database.transaction(() => {
      // Another process may have come first.
      if (isBlank())
        database.exec(
          `${TABLES} PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${FORMAT_VERSION};`,
        );
    });
    create.immediate();
  }
  if (setting('application_id') !== APPLICATION_ID)
    throw new InputError(`The project ${path} ${FAULTS.SQLITE_NOTADB}`);
  if (setting('user_version') > FORMAT_VERSION) {
    throw new InputError(
      `The project ${path} has format ${setting('user_version')}, from a newer BladeCycle. Update to open it.`,
    );
  }
  database.pragma('foreign_keys = ON');
}
