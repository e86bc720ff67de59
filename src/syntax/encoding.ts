// Bytes to text and back, without loss.

import { isAscii, isUtf8 } from "node:buffer";
import type { Decoded, Encoding } from "./decoded.js";

/** By the byte-order mark, or else by the zero bytes of ASCII text. */
function utf16Order(bytes: Buffer): Encoding | undefined {
  if (bytes.length < 4) return bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : undefined;
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if ((a === 0xff && b === 0xfe) || (a && !b && c && !d)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (!a && b && !c && d) ? "utf-16be" : undefined;
}

/** Whether the start of a file shows that it is not text. NUL alone may be padding, and other control characters are not. */
export function startsBinary(bytes: Buffer): boolean {
  return (
    bytes.includes(0) &&
    !utf16Order(bytes) &&
    /[\x01-\x08\x0e-\x1a\x1c-\x1f]/.test(bytes.toString("latin1", 0, 64 * 1024))
  );
}

/** Undefined for bytes that are not text. */
export function decode(bytes: Buffer): Decoded | undefined {
  const order = utf16Order(bytes);
  if (order) {
    if (bytes.length % 2 === 1) return undefined;
    const text = (order === "utf-16le" ? bytes : Buffer.from(bytes).swap16()).toString("utf16le");
    return text.includes("\0") ? undefined : { text, encoding: order };
  }
  if (bytes.includes(0)) return undefined;
  if (isAscii(bytes)) return { text: bytes.toString("latin1"), encoding: "utf-8" };
  if (isUtf8(bytes)) return { text: bytes.toString("utf8"), encoding: "utf-8" };
  // An editor may have put a UTF-8 mark on a file that is not UTF-8.
  return { text: bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "\ufeff"), encoding: "8-bit" };
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-8") return Buffer.from(text, "utf8");
  if (encoding === "8-bit") return Buffer.from(text.replace(/^\ufeff/, "\xef\xbb\xbf"), "latin1");
  const bytes = Buffer.from(text, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}
