/** Shows control characters and direction overrides as escapes, so that a file cannot drive the reader's screen. */
export function printable(text: string): string {
  return text.replace(
    /[\0-\x08\n-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
