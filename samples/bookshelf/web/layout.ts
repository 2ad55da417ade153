import { html, type Html } from 'slotbox/http';

export interface Link {
  label: string;
  href: string;
}

/** The frame around every page. */
export class Layout {
  constructor(
    private title: string,
    private navigation: Link[],
    private currentPath: string,
  ) {}

  page(heading: string, content: Html): Html {
    const links = this.navigation.map(
      ({ label, href }) =>
        html`<a href="${href}" aria-current="${href === this.currentPath ? 'page' : 'false'}">${label}</a>`,
    );
    return html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <title>${heading} · ${this.title}</title>
          <link rel="icon" href="data:,">
          <link rel="stylesheet" href="/style.css">
        </head>
        <body>
          <header><a class="brand" href="/books">${this.title}</a><nav>${links}</nav></header>
          <main><h1>${heading}</h1>${content}</main>
        </body>
      </html>`;
  }
}
