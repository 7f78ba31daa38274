const URLS = import.meta.glob<string>('../../../docs/pictures/*', {
  query: '?url',
  import: 'default',
  eager: true,
});

/** Of one of the manual's pictures. */
export function pictureUrl(file: string): string {
  return URLS[`../../../docs/pictures/${file}`];
}
