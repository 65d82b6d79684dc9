/** Text from a file, a receiver or a user, without the characters that would steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "\uFFFD");
}

/** Hides the credentials of every URL in a text. */
export function withoutSecrets(text: string): string {
  return text.replace(/([a-z][a-z0-9+.-]{0,15}:\/\/)\S*@/gi, "$1***@");
}
