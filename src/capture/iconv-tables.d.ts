declare module "iconv-lite/encodings/sbcs-data-generated.js" {
  /** For each single-byte code page, the characters of its bytes from 80 on. */
  const tables: Record<string, { chars: string }>;
  export default tables;
}
