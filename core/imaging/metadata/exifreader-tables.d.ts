// ExifReader exports its tables of names without types.
declare module 'exifreader/src/tag-names.js' {
  const names: Record<string, Record<number, string | { name: string } | undefined>>;
  export default names;
}

declare module 'exifreader/src/iptc-tag-names.js' {
  const names: { iptc: Record<number, string | { name: unknown } | undefined> };
  export default names;
}
