// Apart from encoding.ts, so that the library's types need none of Node's.

/** `8-bit` is any code page that agrees with ASCII, such as Latin-1 or GBK. Its bytes are kept, not interpreted. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "8-bit";

export interface Decoded {
  /** With its byte-order mark, if it has one. */
  text: string;
  encoding: Encoding;
}
