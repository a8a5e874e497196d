// The report as PDF. All text arrives as JSON strings, which Typst never reads as markup.
#let data = json(bytes(sys.inputs.data))
#let (ink, muted, rule, blue, red, tint) = ("#1c2733", "#56626f", "#d5dbe1", "#14538c", "#b8412c", "#eef2f6").map(rgb)
#let (side-margin, cell-inset, text-gap) = (19mm, 3.6pt, 5pt)
#let small = text.with(size: 7.3pt, fill: muted)

#set document(title: data.plain_title, date: datetime(year: data.date.at(0), month: data.date.at(1), day: data.date.at(2)))
#set text(font: "DejaVu Sans", size: 8.3pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.62em, spacing: 0.95em)
#set page(
  paper: data.paper,
  margin: (x: side-margin, top: 17mm, bottom: 17mm),
  header: context {
    let earlier = query(heading.where(level: 1)).filter(it => it.location().page() <= here().page())
    if earlier.len() > 0 and earlier.last().location().page() < here().page() {
      box(width: 100%, height: 9pt, clip: true, inset: (top: 1pt), align(top, small(earlier.last().body)))
    }
  },
  footer: context small(grid(
    columns: (1fr, auto),
    column-gutter: 12pt,
    data.short_title,
    [#data.details · Page #counter(page).display("1 of 1", both: true)],
  )),
)
// A long word would run over the next column. Boxes let it break, and add no character to the text.
#show regex("[\\p{Latin}\\p{Greek}\\p{Cyrillic}!-~]{17,}"): it => {
  it.text.clusters().chunks(4).map(part => box(part.join())).join()
}
#show heading.where(level: 1): it => block(below: 11pt, text(size: 13pt, fill: blue, it.body))
#show heading.where(level: 2): it => block(
  above: 17pt, below: 8pt, width: 100%, sticky: true, inset: (bottom: 4pt), stroke: (bottom: 0.7pt + blue),
  text(size: 10pt, fill: blue, it.body),
)

#let caption(it) = if it.caption != "" { block(above: 11pt, below: 5pt, sticky: true, small(it.caption)) }

// Room to spare is shared out evenly. Where it is short, headers wrap first, and then the longest texts.
#let column-widths(it, room) = {
  let padded(body) = measure(body).width + 2 * cell-inset + 0.2pt
  let places = range(it.columns.len())
  let cells = places.map(x => calc.max(..it.rows.map(row => {
    padded(if row.strong { strong(row.cells.at(x)) } else { row.cells.at(x) })
  })))
  let widths(split) = places.map(x => {
    let head = it.columns.at(x)
    calc.max(cells.at(x), padded(head.unit), ..split(head.name).map(padded)) + if head.numeric { 0pt } else { text-gap }
  })
  let tight = widths(name => name.split(" "))
  for tried in (widths(name => (name,)), tight) {
    if tried.sum() <= room { return tried.map(width => width + (room - tried.sum()) / tried.len()) }
  }
  let capped(most) = places.map(x => if it.columns.at(x).numeric { tight.at(x) } else { calc.min(tight.at(x), most) })
  let most = room
  while capped(most).sum() > room and most > 40pt { most -= 1pt }
  capped(most)
}

#let figures(it) = {
  let heads = it.columns
  caption(it)
  block(breakable: it.rows.len() > 12, above: if it.caption == "" { 9pt } else { 5pt }, {
    set text(size: 7.3pt)
    set par(leading: 0.5em)
    context table(
      columns: column-widths(it, page.width - 2 * side-margin),
      align: (x, y) => (if heads.at(x).numeric { right } else { left }) + top,
      inset: (x, y) => (
        rest: cell-inset,
        left: if x > 0 and heads.at(x - 1).numeric and not heads.at(x).numeric { cell-inset + text-gap } else { cell-inset },
      ),
      stroke: (x, y) => (bottom: 0.4pt + rule),
      fill: (x, y) => if y == 0 { tint },
      table.header(..heads.map(head => {
        head.name
        if head.unit != "" { linebreak() + text(fill: muted, head.unit) }
      })),
      ..it.rows.map(row => row.cells.map(cell => table.cell(breakable: false, {
        text(fill: if row.alert { red } else { ink }, if row.strong { strong(cell) } else { cell })
      }))).flatten(),
    )
  })
  if it.footnote != "" { par(small(it.footnote)) }
}

#let facts(it) = {
  let across = if it.facts.all(fact => fact.join().len() < 34) { 3 } else { 2 }
  let down = calc.ceil(it.facts.len() / across)
  caption(it)
  block(breakable: false, above: 7pt, grid(columns: (1fr,) * across, column-gutter: 16pt, ..it.facts.chunks(down).map(part => table(
    columns: (auto, 1fr),
    align: (left, right),
    inset: (x: 0pt, y: 3.6pt),
    stroke: (x, y) => (bottom: 0.4pt + rule),
    ..part.map(((name, value)) => (small(name), pad(left: 8pt, text(size: 7.3pt, value)))).flatten(),
  ))))
}

// A figure that is too wide for its tile is set smaller, and only then parted from its unit.
#let fitted(figure) = layout(room => {
  let share(part) = calc.min(1, room.width / (measure(text(size: 10.5pt, strong(part))).width + 0.5pt))
  let parts = if share(figure) > 0.85 { (figure,) } else { figure.split(regex("\\s")) }
  text(size: 10.5pt * calc.min(..parts.map(share)), strong(parts.join(" ")))
})

#let tiles(it) = block(breakable: false, above: 10pt, below: 10pt, grid(
  columns: (1fr,) * it.tiles.len(),
  column-gutter: 4pt,
  fill: tint,
  inset: (x: 6pt, y: 8pt),
  ..it.tiles.map(tile => {
    set par(leading: 0.45em)
    stack(spacing: 6.5pt, small(tile.name), ..tile.figures.map(fitted), small(tile.remark))
  }),
))

#let remarks(it) = if it.style == "warning" {
  block(
    width: 100%, above: 11pt, below: 11pt, fill: rgb("#fdf6e9"), stroke: (left: 2pt + rgb("#c77700")), inset: 8pt,
    {
      set text(size: 7.8pt)
      block(sticky: true, below: 7pt, strong("Warnings"))
      list(spacing: 0.85em, ..it.lines)
    },
  )
} else {
  block(above: 10pt, text(size: 7.3pt, list(spacing: 0.8em, ..it.lines)))
}

#let signatures(it) = block(breakable: false, above: 24pt, stack(
  spacing: 36pt,
  small(it.statement),
  grid(
    columns: (1fr,) * it.roles.len(),
    column-gutter: 18pt,
    stroke: (top: 0.5pt + muted),
    inset: (top: 4pt),
    ..it.roles.map(small),
  ),
))

#let paragraph(it) = if it.style == "lead" {
  block(sticky: true, below: 7pt, text(size: 11pt, strong(it.text)))
} else if it.style == "small" { par(small(it.text)) } else { par(it.text) }

#let setters = (
  heading: it => heading(level: it.level, it.text),
  paragraph: paragraph,
  picture: it => block(above: 10pt, below: 8pt, image(bytes(it.svg), format: "svg", width: 100%)),
  table: figures,
  facts: facts,
  tiles: tiles,
  remarks: remarks,
  signatures: signatures,
)

#text(size: 9pt, fill: muted, tracking: 0.5pt, upper(data.kind))
#block(above: 9pt, below: 11pt, text(size: if data.title.len() > 70 { 12pt } else { 18pt }, strong(data.title)))

#for section in data.sections {
  for part in section { setters.at(part.type)(part) }
  pagebreak(weak: true)
}
