// File names that are not UTF-8. Each byte of one that is not ASCII is held as a lone surrogate, which no text has.

const RAW_BYTE = /(?<![\ud800-\udbff])[\udc80-\udcff]/;

export function hasRawBytes(name: string): boolean {
  return RAW_BYTE.test(name);
}

export function nameOfBytes(bytes: Buffer): string {
  const partOf = (part: string) => {
    const text = Buffer.from(part, "latin1").toString();
    return Buffer.from(text).toString("latin1") === part
      ? text
      : part.replace(/[\x80-\xff]/g, (char) => String.fromCharCode(0xdc00 + char.charCodeAt(0)));
  };
  return bytes.toString("latin1").split("/").map(partOf).join("/");
}

export function bytesOfName(name: string): Buffer {
  return Buffer.concat(
    [...name].map((char) => (hasRawBytes(char) ? Buffer.of(char.charCodeAt(0) - 0xdc00) : Buffer.from(char))),
  );
}
