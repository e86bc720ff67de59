// The link stage: from each file's facts to what joins them, and to the groups that are written together.

import { addTo } from "../collections.js";
import { fileNameOf } from "../syntax/paths.js";
import { Clues } from "./clues.js";
import type { Files } from "./files.js";
import { Links, targetOf } from "./links.js";
import { type Scope, scopeOf } from "./scope.js";
import type { Survey } from "./survey.js";

export class Repository {
  readonly links: Links;
  readonly clues: Clues;
  /** The names that files lose by their conversion. */
  readonly renamedNames = new Set<string>();
  private readonly scopes = new Map<string, Scope>();
  private readonly leaders = new Map<string, string>();
  /** By their leaders. A file that is linked to no other is in none. */
  private readonly groups = new Map<string, string[]>();

  constructor(
    private readonly surveys: ReadonlyMap<string, Survey>,
    files: Files,
  ) {
    this.links = new Links(surveys);
    this.clues = new Clues(surveys.values());
    for (const { key, open, renamed } of surveys.values()) {
      if (renamed) this.renamedNames.add(fileNameOf(key));
      for (const link of this.links.from(key)) this.join(key, targetOf(link)?.key ?? key);
      const scope = open ? scopeOf(files, key) : undefined;
      if (!scope) continue;
      this.scopes.set(key, scope);
      for (const other of [`${scope.root}/`, ...scope.variants.flatMap(({ keys }) => keys)]) this.join(key, other);
    }
    const leaders = new Set(this.leaders.values());
    for (const key of surveys.keys()) if (leaders.has(this.leaderOf(key))) addTo(this.groups, this.leaderOf(key), key);
  }

  scopeOf(key: string): Scope | undefined {
    return this.scopes.get(key);
  }

  /** The group that a file is the first of, in the order of the surveys. Undefined for any other file. */
  groupLedBy(key: string): string[] | undefined {
    const group = this.groups.get(this.leaderOf(key)) ?? (this.surveys.has(key) ? [key] : []);
    return group[0] === key ? group : undefined;
  }

  private leaderOf(key: string): string {
    let leader = key;
    for (let next = this.leaders.get(key); next !== undefined; next = this.leaders.get(leader)) leader = next;
    if (leader !== key) this.leaders.set(key, leader);
    return leader;
  }

  private join(one: string, other: string): void {
    const [a, b] = [this.leaderOf(one), this.leaderOf(other)];
    if (a !== b) this.leaders.set(b, a);
  }
}
