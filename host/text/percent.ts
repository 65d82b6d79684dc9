/** Percent escapes are undone where they are valid. Otherwise the text is taken to the letter. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
