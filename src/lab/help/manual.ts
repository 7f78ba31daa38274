// The manual's pages as HTML. They are built into the lab, so they are at hand offline.
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { Marked, type TokenizerAndRendererExtension } from 'marked';
import { pictureUrl } from './pictures.ts';

const SOURCES = import.meta.glob<string>(['../../../README.md', '../../../docs/*.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
});
export const FIRST_PAGE = 'README.md';

const fileOf = (path: string): string => path.split('/').at(-1)!;
const texts = new Map(Object.entries(SOURCES).map(([path, text]) => [fileOf(path), text]));

/** In the order of the first page's tables. */
export const PAGES = [
  FIRST_PAGE,
  ...Array.from(
    texts.get(FIRST_PAGE)!.matchAll(/^\| \[.*?\]\(docs\/(.*?)\)/gm),
    ([, file]) => file,
  ),
].map((file) => ({
  file,
  title: /^# (.*)/.exec(texts.get(file)!)![1],
}));

const inlineMath: TokenizerAndRendererExtension = {
  name: 'math',
  level: 'inline',
  start: (source) => source.indexOf('$'),
  tokenizer(source) {
    const [raw, text] = /^\$([^$\n]+)\$/.exec(source) ?? [];
    return raw ? { type: 'math', raw, text } : undefined;
  },
  renderer: ({ text }) => katex.renderToString(text),
};

const markdown = new Marked({
  extensions: [inlineMath],
  walkTokens(token) {
    if (token.type === 'image') token.href = pictureUrl(fileOf(token.href));
  },
  renderer: {
    code: ({ lang, text }) => lang === 'math' && katex.renderToString(text, { displayMode: true }),
    heading({ depth, text, tokens }) {
      const anchor = text
        .toLowerCase()
        .replace(/[^\p{L}\p{N} -]/gu, '')
        .replaceAll(' ', '-');
      return `<h${depth} data-anchor="${anchor}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
    link({ href, tokens }) {
      const words = this.parser.parseInline(tokens);
      if (href.startsWith('https:'))
        return `<a href="${href}" target="_blank" rel="noreferrer">${words}</a>`;
      const [file, anchor = ''] = fileOf(href).split('#');
      return file && !texts.has(file)
        ? words
        : `<a href="#" data-page="${file}" data-to="${anchor}">${words}</a>`;
    },
  },
});

export function pageHtml(file: string): string {
  return markdown
    .parse(texts.get(file)!, { async: false })
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">');
}
