// Lays out the tree that document.py builds.
#let doc = json(bytes(sys.inputs.document))

#let ink = rgb("#1b2733")
#let muted = rgb("#4d5a67")
#let brand = rgb("#12395b")
#let rule = 0.5pt + rgb("#c9d1d9")
#let red = rgb("#b3261e")
#let tones = (
  info: (rgb("#0b5cab"), rgb("#eaf2fa")),
  good: (rgb("#17663f"), rgb("#e8f4ed")),
  warning: (rgb("#a35a00"), rgb("#fdf3e1")),
)
#let compact = doc.is_compact
#let bold(body) = text(weight: 600, body)
#let status = if doc.draft { text(fill: red, weight: 600, doc.status) } else { doc.status }

#set document(title: doc.kind + ": " + doc.title, author: doc.author)
#set text(font: ("Source Sans Pro", "DejaVu Sans"), size: if compact { 10pt } else { 10.5pt }, fill: ink, lang: doc.language)
#set text(top-edge: 0.66em) // or a line with a sign from the second font would stand lower
#set par(leading: if compact { 0.56em } else { 0.62em }, spacing: 1em)
#set page(
  paper: "a4",
  margin: (x: 22mm, top: 25mm, bottom: 23mm),
  header: context if here().page() > 1 {
    set text(size: 8.5pt, fill: muted)
    grid(columns: (1fr, auto), column-gutter: 2em, align: bottom, doc.running_title, status)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    let number = [#doc.words.page #counter(page).display() #doc.words.of #counter(page).final().first()]
    grid(columns: (1fr, auto), doc.footer, number)
  },
)
#show heading: set text(fill: brand, weight: 600)
#show heading.where(level: 1): set text(size: if compact { 12.5pt } else { 19pt })
#show heading.where(level: 1): set block(above: if compact { 1.3em } else { 1.7em }, below: 0.8em)
#show heading.where(level: 2): set text(size: if compact { 10pt } else { 13.5pt })
#show heading.where(level: 2): set block(above: if compact { 1.2em } else { 1.5em }, below: 0.7em)
#show heading.where(level: 3): set text(size: 11pt)
#show heading.where(level: 3): set block(above: 1.4em, below: 0.7em)
#show outline.entry.where(level: 1): set text(weight: 600)
#show outline.entry.where(level: 1): set block(above: 1.1em)
#set table(stroke: (x, y) => (bottom: rule), inset: (x: 5pt, y: if compact { 3.5pt } else { 4.5pt }))

#let caption(words) = block(sticky: true, above: 1.4em, below: 0.5em, text(size: 9.5pt, weight: 600, words))

#let facts(rows) = table(
  columns: (38%, 62%),
  ..rows.map(((label, value)) => (text(fill: muted, label), [#value])).flatten(),
)

#let data-table(item) = {
  let count = item.head.len()
  let cells(row) = if row.style == "group" {
    (table.cell(colspan: count, fill: rgb("#f3f5f7"), bold(row.cells.first())),)
  } else {
    row.cells.map(cell => if row.style == "total" { bold(cell) } else { [#cell] })
  }
  // A short table stays on one page.
  block(breakable: compact or item.rows.len() > 24, above: 1.5em, {
    caption(item.caption)
    set text(size: if compact { 9pt } else { 9.5pt }, hyphenate: false)
    table(
      columns: item.shares.map(share => share * 1fr),
      align: (x, y) => (if x > 0 and item.numeric { right } else { left }) + (if y == 0 { bottom } else { top }),
      table.header(..item.head.map(cell => table.cell(stroke: (bottom: 1pt + ink), text(hyphenate: true, bold(cell))))),
      ..item.rows.map(cells).flatten(),
    )
  })
}

#let notice(words, tone, title: "") = block(
  width: 100%,
  fill: tones.at(tone).last(),
  stroke: (left: 3pt + tones.at(tone).first()),
  inset: (x: 11pt, y: 9pt),
  breakable: false,
  {
    if title != "" { block(below: 0.7em, text(size: 11.5pt, weight: 600, title)) }
    words
  },
)

#let draw(item) = if item.type == "heading" {
  if item.level == 1 and item.number in ("1", "2") { pagebreak(weak: true) }
  let numbering = if item.number != "" { (..) => item.number }
  heading(level: item.level, numbering: numbering, outlined: item.level < 3, item.text)
} else if item.type == "paragraph" and item.style == "formula" {
  block(width: 100%, fill: rgb("#f3f5f7"), inset: 8pt, breakable: false, text(size: 9.5pt, item.text))
} else if item.type == "paragraph" {
  let style = (body: (:), lead: (size: 11.5pt), small: (size: 9pt, fill: muted)).at(item.style)
  set text(..style)
  for part in item.text.split(regex("\n\\s*\n")) { par(part) }
} else if item.type == "notice" {
  notice(item.text, item.tone, title: item.title)
} else if item.type == "bullets" {
  list(tight: not compact, spacing: if compact { 0.8em } else { auto }, ..item.lines)
} else if item.type == "facts" {
  facts(item.rows)
} else if item.type == "table" {
  data-table(item)
} else if item.type == "drawing" {
  block(breakable: false, above: 1.4em, sticky: "has_credit" in item, {
    caption(item.caption)
    image(bytes(item.svg), format: "svg", width: if compact { 80% } else { 100% }, alt: item.alt)
  })
} else {
  panic("unknown block: " + item.type)
}

#let title-block(size) = block(stroke: (left: 5pt + brand), inset: (left: 16pt, y: 6pt), {
  block(below: size * 0.55, text(size: size * 0.3 + 7pt, fill: muted, doc.kind))
  set par(leading: 0.45em)
  title(text(size: size, weight: 600, fill: brand, doc.title))
  block(above: size * 0.62, text(size: size * 0.25 + 6pt, status))
})

#if doc.logo.len() > 0 {
  let png = bytes(doc.logo)
  context {
    let size = measure(image(png, format: "png"))
    let scale = calc.min(60mm / size.width, (if doc.is_short { 16mm } else { 25mm }) / size.height)
    block(below: 1.6em, image(png, format: "png", width: size.width * scale, alt: doc.words.logo))
  }
}
#if doc.is_short {
  title-block(18pt)
} else {
  v(if doc.logo.len() > 0 { 30mm } else { 45mm })
  title-block(27pt)
  v(1fr)
  if doc.notice != "" { notice(doc.notice, "warning") }
  facts(doc.cover)
  pagebreak()
  outline(title: doc.words.contents, depth: 2, indent: 1.2em)
}
#for item in doc.blocks { draw(item) }
#if doc.is_short and not compact {
  block(breakable: false, above: 2.4em, {
    heading(level: 2, doc.words.about)
    facts(doc.cover)
  })
}
