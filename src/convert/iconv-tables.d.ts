declare module "iconv-lite/encodings/sbcs-data*" {
  /** For each name, another name or the characters of a single-byte set: all 256, or those from 80 on. */
  const tables: Record<string, string | { chars: string }>;
  export default tables;
}
