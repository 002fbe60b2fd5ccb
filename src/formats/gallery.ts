// The page that `--index` writes. It has no script, and needs nothing from outside its folder.
import { plural, printable } from "../util/errors.js";
import { escapeMarkup, PAGE_END, pageStart } from "./markup.js";

export interface Exhibit {
  /** The input's path, with slashes. */
  readonly name: string;
  /** These two are relative URLs. */
  readonly link: string;
  readonly thumbnail: string;
  /** The width is not known for an image that was copied from a pack. */
  readonly thumbnailWidth?: number;
  readonly dialect: string;
  readonly title?: string | undefined;
  readonly author?: string | undefined;
  readonly group?: string | undefined;
  /** What was lost, and what was only guessed. */
  readonly remarks: readonly string[];
}

export interface Refusal {
  readonly name: string;
  readonly reason: string;
}

/** A file that a gallery has made. The page lists them, so that a later run can tell them from the user's own. */
export interface MadeFile {
  /** These two are written as relative URLs. `source` is the name of the input. */
  readonly url: string;
  readonly source: string;
  readonly bytes: number | undefined;
}

export const GALLERY_MARK = '<main class="termconv-gallery">';

/** A thumbnail that is narrower than this is enlarged, which must not blur it. */
const LEAST_SMOOTH_WIDTH = 200;

const CSS = `body{margin:0;background:#16171a;color:#e8e8ea;font:15px/1.4 system-ui,sans-serif}
main{max-width:1400px;margin:auto;padding:24px}
h1{margin:0;font-size:28px}h2{margin:36px 0 14px;padding-bottom:6px;border-bottom:1px solid #34363c;font-size:18px}
h1,h2,li,td,nav a{overflow-wrap:anywhere}p{margin:0}a{color:inherit}
ul{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(280px,100%),1fr));gap:24px 20px;margin:20px 0 0;padding:0;list-style:none}
li a{display:block;font-weight:600;text-decoration:none}li a:hover{text-decoration:underline}
img{display:block;width:100%;aspect-ratio:4/3;margin-bottom:8px;object-fit:contain;background:#000;outline:1px solid #34363c}
a:hover img,a:focus img{outline:2px solid #8ab4f8}.sharp{image-rendering:pixelated}
.facts,details{color:#a4a7b0;font-size:13px}summary{cursor:pointer}
table{border-collapse:collapse}th,td{padding:4px 24px 4px 0;text-align:left;vertical-align:top}td:first-child{min-width:16em}td+td{color:#a4a7b0}
nav{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(15em,100%),1fr));gap:0 20px;max-height:60vh;margin-top:16px;overflow:auto}
nav a{padding:5px 0}nav .facts{display:inline-block;margin-left:8px}
@media (max-width:700px){main{padding:16px}thead{display:none}table,tbody,tr,td{display:block}td{padding:0}td:first-child{min-width:0;margin-top:12px}}
`;

const html = (text: string): string => escapeMarkup(printable(text));

const folderOf = ({ name }: Exhibit): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));

function card({ name, link, thumbnail, thumbnailWidth, dialect, title, author, group, remarks }: Exhibit): string {
  const file = name.slice(name.lastIndexOf("/") + 1);
  const isEnlarged = thumbnailWidth !== undefined && thumbnailWidth < LEAST_SMOOTH_WIDTH;
  const image = `<img src="${thumbnail}" alt="" loading="lazy"${isEnlarged ? ' class="sharp"' : ""}>`;
  const makers = [author && `by ${author}`, group && (author ? `of ${group}` : `by ${group}`)]
    .filter(Boolean)
    .join(" ");
  const notes = remarks.map((remark) => `<p>${html(remark)}</p>`).join("");
  return [
    `<li><a href="${link}">${image}${html(title?.trim() || file.trim() || name)}</a>`,
    makers && `<p>${html(makers)}</p>`,
    `<p class="facts">${html(title ? `${file} · ${dialect}` : dialect)}</p>`,
    notes && `<details><summary>${plural(remarks.length, "note")}</summary>${notes}</details>`,
    "</li>\n",
  ].join("");
}

/** An anchor is made of the folder's name, so that a link to a folder still holds when others have been added. */
const anchorOf = (folder: string): string =>
  `in-${folder.replace(/[^a-z\d-]/gi, (unit) => `_${unit.charCodeAt(0).toString(16)}_`)}`;

function folderList(folders: readonly (readonly [name: string, cards: readonly string[]])[]): string {
  const links = folders.map(
    ([name, { length }]) => `<a href="#${anchorOf(name)}">${html(name)}<span class="facts">${length}</span></a>\n`,
  );
  return links.length > 1 ? `<nav aria-label="Folders">\n${links.join("")}</nav>\n` : "";
}

function fileTable(id: string, heading: string, column: string, refusals: readonly Refusal[]): string {
  if (refusals.length === 0) return "";
  const rows = refusals.map(({ name, reason }) => `<tr><td>${html(name)}</td><td>${html(reason)}</td></tr>\n`);
  const head = `<thead><tr><th scope="col">File</th><th scope="col">${column}</th></tr></thead>`;
  return `<h2 id="${id}">${heading}</h2>\n<table>\n${head}\n<tbody>\n${rows.join("")}</tbody>\n</table>\n`;
}

const madeLine = ({ url, source, bytes }: MadeFile): string => `<!-- made ${url} from ${source} ${bytes ?? "?"} -->\n`;

/** The files that a page lists as its own. A page of release 0.2.0 has no list, and made what its cards link to. */
export function madeFilesIn(page: string): MadeFile[] {
  const listed = [...page.matchAll(/^<!-- made (\S+) from (\S+) (\d+)?\?? -->/gm)];
  if (listed.length > 0)
    return listed.map(([, url, source, bytes]) => ({ url, source, bytes: bytes ? Number(bytes) : undefined }));
  return [...page.matchAll(/^<li><a href="([^"]+)"><img src="([^"/]+\/([^"]+)\.png)"/gm)].flatMap(
    ([, link, thumbnail, source]) => [link, thumbnail].map((url) => ({ url, source, bytes: undefined })),
  );
}

interface Contents {
  readonly exhibits: readonly Exhibit[];
  readonly refusals: readonly Refusal[];
  /** Music, programs and the like. The `reason` of each says what it is. */
  readonly others: readonly Refusal[];
}

export function galleryPage(
  title: string,
  { exhibits, refusals, others }: Contents,
  made: readonly MadeFile[],
): string {
  const folders = new Map<string, string[]>([["", []]]);
  const { compare } = new Intl.Collator("en", { numeric: true });
  for (const exhibit of [...exhibits].sort(
    (one, other) => compare(folderOf(one), folderOf(other)) || compare(one.name, other.name),
  )) {
    if (!folders.has(folderOf(exhibit))) folders.set(folderOf(exhibit), []);
    folders.get(folderOf(exhibit))?.push(card(exhibit));
  }
  const filled = [...folders].filter(([, cards]) => cards.length > 0);
  const sections = filled.map(
    ([folder, cards]) =>
      `<section id="${anchorOf(folder)}">\n${folder && `<h2>${html(folder)}</h2>\n`}<ul>\n${cards.join("")}</ul>\n</section>\n`,
  );
  const refused = refusals.length > 0 ? `, and <a href="#refused">${refusals.length} refused</a>` : "";
  const listed = others.length > 0 ? `, and <a href="#others">${others.length} of other kinds</a>` : "";
  return [
    pageStart(title, CSS, "en"),
    `${GALLERY_MARK}\n<h1>${html(title)}</h1>\n<p class="facts">${plural(exhibits.length, "file")}${listed}${refused}</p>\n`,
    folderList(filled.filter(([folder]) => folder !== "")),
    ...sections,
    fileTable("others", "Other files", "What it is", others),
    fileTable("refused", "Refused", "Why", refusals),
    "</main>\n",
    ...made.map(madeLine),
    PAGE_END,
  ].join("");
}
