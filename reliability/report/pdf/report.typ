// The look of every report. Its content arrives as JSON and is only ever shown as text, never evaluated.
#import "formulas.typ": formulas
#let report = json(bytes(sys.inputs.report))

#let ink = rgb("#1b2430")
#let navy = rgb("#173a5e")
#let grey = rgb("#56616e")
#let hairline = 0.4pt + rgb("#c5cdd6")
#let wash = rgb("#f1f4f8")
#let alarm = rgb("#b3332a")
#let tones = (
  "met": (colour: rgb("#187553"), sign: circle(radius: 0.3em, fill: rgb("#187553"))),
  "not proven": (colour: rgb("#96620a"), sign: rotate(45deg, square(size: 0.5em, fill: rgb("#96620a")))),
  "missed": (colour: alarm, sign: polygon(fill: alarm, (0em, 0em), (0.66em, 0em), (0.33em, 0.6em))),
)

#let caption(body) = text(size: 0.72em, fill: grey, tracking: 0.05em, upper(body))
// A verdict has a shape and a word as well as a colour, so that it survives a photocopier.
#let verdict(word) = box(text(fill: tones.at(word).colour, weight: "bold", {
  box(width: 0.95em, tones.at(word).sign)
  word
}))

#let letterhead = grid(
  columns: (auto, 1fr),
  column-gutter: 8mm,
  align: (left + horizon, right + horizon),
  if report.logo != none { image(bytes(report.logo.png), height: report.logo.millimetres * 1mm, alt: "Logo") },
  text(size: 1.2em, weight: "semibold", fill: navy, report.company),
)

#set document(title: report.kind + ": " + report.title, author: if report.company == "" { () } else { report.company })
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", region: "gb", hyphenate: false)
#set par(leading: 0.58em, spacing: 0.95em)
#set list(marker: text(fill: navy)[•], spacing: 0.75em)
#set page(
  paper: report.paper,
  margin: (x: 20mm, top: 22mm, bottom: 22mm),
  header: context {
    set text(size: 8.5pt, fill: grey)
    grid(
      columns: (1fr, auto),
      column-gutter: 6mm,
      if here().page() > 1 { report.running_title },
      text(fill: alarm, weight: "bold", upper(report.warning)),
    )
  },
  footer: context {
    set text(size: 8.5pt, fill: grey)
    block(width: 100%, stroke: (top: hairline), inset: (top: 2mm), grid(
      columns: (1fr, auto),
      column-gutter: 6mm,
      report.footer,
      [Page #counter(page).display() #if report.body != () [of #counter(page).final().first()]],
    ))
  },
)
#set heading(numbering: (..place) => numbering("1.1", ..place) + h(0.35em))
#show heading: set text(fill: navy, weight: "semibold")
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 1): set block(above: 1.9em, below: 0.85em)
#show heading.where(level: 2): set text(size: 11.5pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.75em)
#show math.equation: set text(font: "New Computer Modern Math", size: 0.96em)
// The font's own raised digits are too small to read in a table.
#let lowered = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".clusters().zip("−0123456789".clusters()).to-dict()
#show regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"): power => super(
  typographic: false,
  size: 0.74em,
  power.text.clusters().map(digit => lowered.at(digit)).join(),
)
#show regex("\d[\d,.]* h\b"): box
// A name with no space in it would otherwise run out of its cell.
#let breakable(words, longest) = {
  show regex("\S{" + str(longest) + ",}"): word => word.text.clusters().map(box).join()
  words
}

#let cell(value, column) = {
  if column.kind == "dates" { value.map(box).join(", ") } else if type(value) == array {
    // A second line explains the first.
    breakable(value.first(), 20)
    for line in value.slice(1).filter(line => line != "") {
      linebreak()
      text(size: 0.93em, fill: grey, breakable(line, 20))
    }
  } else if column.kind == "verdict" { h(0.8em) + verdict(value) } else if column.kind == "text" {
    breakable(value, 20)
  } else { value }
}

#let padding = 5pt
#let title(column) = {
  if column.kind == "verdict" { h(0.8em) }
  text(weight: "semibold", fill: navy, column.title)
}

// A table of names and figures is spread evenly over the page. Where the names would be squeezed into
// narrow ribbons, each has a line of its own above its figures.
#let fitted(item, width) = {
  let natural = item.columns.enumerate().map(((x, column)) => 2 * padding + calc.max(
    measure(title(column)).width,
    ..item.rows.map(row => measure(cell(row.at(x), column)).width),
  ))
  let (names, ..figures) = natural
  let left-over = width - figures.sum()
  let stacked = names > 2.5 * left-over or left-over < calc.min(names, 25mm)
  let share = calc.max(0pt, (left-over - if stacked { 22mm } else { names }) / natural.len())
  (stacked: stacked, widths: (1fr, ..figures.map(each => each + share + 0.1pt)))
}

#let listing(item) = layout(room => {
  set text(size: 9pt)
  set par(leading: 0.48em)
  set table.cell(breakable: item.long_rows)
  context {
    let (stacked, widths) = if item.columns.slice(1).all(column => column.share == none) {
      fitted(item, room.width)
    } else {
      (stacked: false, widths: item.columns.map(column => if column.share == none { auto } else { column.share * 1fr }))
    }
    let side(x) = if item.columns.at(x).kind == "figure" { right } else { left }
    let cells(row) = {
      let (name, ..rest) = row.zip(item.columns).map(pair => cell(..pair))
      if not stacked { return (name, ..rest) }
      table.cell(colspan: row.len(), inset: (x: 0pt), grid(
        columns: widths,
        inset: (x: padding),
        row-gutter: 6pt,
        align: (x, y) => side(x),
        grid.cell(colspan: row.len(), name),
        none,
        ..rest,
      ))
    }
    table(
      columns: widths,
      align: (x, y) => side(x) + if y == 0 { bottom } else { top },
      inset: (x: padding, y: 5pt),
      stroke: (x, y) => (bottom: if y == 0 { 0.7pt + navy } else { hairline }),
      fill: (x, y) => if y - 1 == item.marked { wash },
      table.header(..item.columns.map(title)),
      ..item.rows.map(cells).flatten(),
    )
  }
})

#let drawing(item, ..size) = image(bytes(item.svg), format: "svg", alt: item.caption, ..size)
#let note(body) = text(size: 0.86em, fill: grey, breakable(body, 60))

#let signatures(item) = block(breakable: false, above: 1.3em, grid(
  columns: item.parties.map(_ => 1fr),
  column-gutter: 7mm,
  ..item.parties.map(party => grid.cell(align: top, [#text(weight: "semibold", fill: navy, party.role) \ #note(party.body)])),
  ..("Name", "Position", "Signature", "Date")
    .map(label => item.parties.map(party => grid.cell(
      align: bottom,
      stroke: (bottom: 0.5pt + grey),
      inset: (top: if label == "Signature" { 12mm } else { 6.5mm }, bottom: 1.4mm),
      [#caption(label) #h(0.4em) #if label == "Name" { party.name }],
    )))
    .flatten(),
))

#let parts = (
  heading: item => heading(level: item.level, breakable(item.text, 50)),
  paragraph: item => block(sticky: item.leads, par(breakable(item.text, 60))),
  note: item => par(note(item.text)),
  bullets: item => list(..item.items.map(each => breakable(each, 60))),
  table: item => block(breakable: item.rows.len() > 8 or item.tall, above: 1.2em, below: 1.3em, listing(item)),
  chart: item => block(breakable: false, above: 1.2em, below: 1.3em, width: 100%, {
    drawing(item, width: 100%)
    note(item.caption)
  }),
  formula: item => block(width: 100%, breakable: false, above: 0.9em, below: 0.9em, layout(room => {
    let shown = math.equation(block: true, formulas.at(item.name)(..item.values))
    let fit = calc.min(1, room.width / measure(shown).width)
    align(center, scale(fit * 100%, reflow: true, box(width: measure(shown).width, shown)))
  })),
  signatures: signatures,
  page_break: item => pagebreak(weak: true),
)

#let front = report.front
#let panel(colour, body) = block(
  width: 100%,
  fill: colour.lighten(93%),
  stroke: (left: 3pt + colour),
  inset: (x: 1.1em, y: 0.95em),
  body,
)
#let above-chart = {
  if report.logo != none or report.company != "" { block(below: 1.2em, letterhead) }
  block(width: 100%, stroke: (top: 1.2pt + navy), inset: (top: 1.5em), below: 1.3em, {
    caption(text(size: 1.2em, report.kind))
    block(above: 0.9em, below: 1em, text(
      size: if report.title.clusters().len() > 70 { 1.4em } else { 2.2em },
      weight: "semibold",
      fill: navy,
      par(leading: 0.4em, breakable(report.title, 36)),
    ))
    if front.subtitle != "" { text(size: 1.1em, breakable(front.subtitle, 60)) }
  })
  block(width: 100%, stroke: (y: hairline), inset: (y: 0.75em), below: 1.4em, grid(
    columns: front.particulars.map(_ => (auto, 1fr)).flatten().slice(0, -1),
    ..front.particulars.map(((label, value)) => [#caption(label) \ #breakable(value, 24)]).intersperse(h(1em)),
  ))
  for (label, words) in front.statements { block(below: 1.2em)[#caption(label) \ #breakable(words, 60)] }
  panel(if front.verdict == none { navy } else { tones.at(front.verdict).colour }, {
    if front.verdict != none {
      block(below: 0.7em, text(size: 1.25em, tracking: 0.03em, upper(verdict(front.verdict))))
    }
    text(size: 1.17em, breakable(front.finding, 50))
  })
  for (label, words) in front.details { block(above: 1.3em)[#caption(label) \ #breakable(words, 60)] }
  block(above: 1.6em, grid(
    columns: front.figures.map(_ => 1fr),
    row-gutter: 0.6em,
    column-gutter: 3mm,
    ..front.figures.map(((label, value)) => grid.cell(align: bottom, caption(label))),
    ..front.figures.map(((label, value)) => text(size: 1.35em, weight: "semibold", fill: navy, value)),
  ))
}
#let below-chart = {
  if front.chart != none { block(below: 1.1em, note(front.chart.caption)) }
  if front.evidence != "" { block(breakable(front.evidence, 60)) }
  if front.caveats != "" {
    panel(tones.at("not proven").colour)[*Read with care.* #breakable(front.caveats, 60)]
  }
}

// Page one stands alone, so its type is made smaller until the chart has room too.
#layout(room => {
  let gap = 6mm
  let natural = if front.chart == none { 0mm } else { measure(drawing(front.chart, width: room.width)).height }
  let at(size, body) = block(width: room.width, text(size: size, body))
  let left-over(size) = (
    room.height - 2 * gap - 1mm - measure(at(size, above-chart)).height - measure(at(size, below-chart)).height
  )
  let sizes = (11.5pt, 11pt, 10.5pt, 10pt, 9.5pt, 9pt, 8.5pt, 8pt, 7pt, 6pt)
  let size = sizes.find(size => left-over(size) >= (if size > 10pt { 1 } else { 0.85 }) * natural or size == sizes.last())
  stack(
    spacing: gap,
    at(size, above-chart),
    ..if front.chart != none {
      (align(center, drawing(front.chart, height: calc.max(10mm, calc.min(natural, left-over(size))))),)
    },
    at(size, below-chart),
  )
})

#for item in report.body { parts.at(item.kind)(item) }
