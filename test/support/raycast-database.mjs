import { createHash } from "node:crypto";
import Database from "@signalapp/sqlcipher";

export const DATABASE_KEY = "0123456789abcdef-database-key";

/** Raycast 1's database, written by real SQLCipher 4. It stays open, so what is stored lies in the WAL. */
export function createRaycastDatabase(home) {
  const file = home.path("Library", "Application Support", "com.raycast.macos", "raycast-enc.sqlite");
  home.write(file, "");
  const database = new Database(file);
  const passphrase = createHash("sha256").update(`${DATABASE_KEY}yvkwWXzxPPBAqY2tmaKrB*DvYjjMaeEf`).digest("hex");
  database.exec(`PRAGMA key = '${passphrase}'; PRAGMA journal_mode = WAL;
    CREATE TABLE extensions (name TEXT PRIMARY KEY, preferences TEXT, tokenSets TEXT);`);
  home.onRemove(() => database.close());
  home.mac.set("keychain", { key: DATABASE_KEY });

  return {
    file,
    passphrase,
    exec: (sql) => database.exec(sql),
    store(name, { preferences = {}, tokenSets }) {
      const values = Object.entries(preferences).map(([name, value]) => ({ name, value }));
      database
        .prepare("REPLACE INTO extensions VALUES (?, ?, ?)")
        .run([name, JSON.stringify(values), JSON.stringify(tokenSets) ?? null]);
    },
  };
}
