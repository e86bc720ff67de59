/** The key fragments that make Flink hide a value in its logs, and the common spellings of cloud credentials. */
const SECRET =
  /passw(?:or)?d|secret|fs\.azure\.account\.key|api[-_.]?key|auth-params|service-key|token|basic-auth|jaas\.config|http-headers|access[-_.]?key/;

export const HIDDEN = "******";

export function isSecretKey(key: string): boolean {
  return SECRET.test(key.toLowerCase());
}
