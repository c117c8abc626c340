export function isModule(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path);
}
