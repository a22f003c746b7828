// The look of a PDF. The writer defines `about` above this, and the body follows.
#let ink = rgb("1f3550")
#let grey = luma(85)
#let tones = (pass: rgb("1b6135"), caution: rgb("8a5300"), fail: rgb("a11d1d"), note: ink)

#set document(title: about.name, author: about.authors)
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.55em, spacing: 0.85em)
#set list(indent: 0.2em, spacing: 0.65em)
#set page(
  paper: about.paper,
  margin: (x: 22mm, top: 20mm, bottom: 24mm),
  footer: context {
    set text(8pt, fill: grey)
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      inset: (top: 5pt),
      stroke: none,
      about.footer,
      [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)

#show heading: set text(fill: ink)
#show heading.where(level: 1): set text(13.5pt)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.75em)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 2): set block(above: 1.4em, below: 0.75em)
#show heading.where(level: 3): set block(above: 1.4em, below: 0.75em)

#set table(
  inset: (x: 0.45em, y: 3.6pt),
  stroke: (x, y) => (top: if y == 0 { 0.7pt + ink } else { 0.3pt + luma(200) }, bottom: 0.7pt + ink),
)
#set table.hline(stroke: 0.5pt + ink)
#set table.cell(breakable: false)
#show table: set par(leading: 0.45em)

#show math.equation.where(block: true): set align(left)
#show math.equation.where(block: true): set block(spacing: 0.7em)
// A fraction within a fraction would shrink until it cannot be read.
#show math.equation.where(block: true): it => { show math.frac: math.display; it }
// Mathematics in a sentence is never broken after its sign of equality.
#show math.equation.where(block: false): box
#set math.cases(gap: 0.45em)

#let quiet(body) = text(0.9em, fill: grey, body)
#let toned(tone, body) = text(fill: tones.at(tone), weight: "bold", body)
#let mono(body) = text(0.82em, font: "DejaVu Sans Mono", body)
#let lead(body) = block(sticky: true, below: 0.7em, body)
#let note(body) = block(above: 0.75em, text(9pt, fill: grey, body))
#let caption(body) = block(sticky: true, above: 1.2em, below: 0.6em, text(9pt, body))
#let legend(body) = block(above: 0.5em, below: 1.2em, text(9pt, body))
#let placed(scale, breakable, body) = block(breakable: breakable, width: 100%, text(8.8pt * scale, body))
#let verbatim(body) = block(inset: (left: 1em), body)

// What is still too wide after breaking is made smaller, never cut off.
#let equation(body) = block(inset: (left: 1.5em), above: 0.7em, below: 0.9em, context {
  let (room, width) = (page.width - 44mm - 15pt, measure(body).width)
  if width > room { text(size: 1em * (room / width), body) } else { body }
})

#let callout(tone, body) = block(
  width: 100%,
  inset: (x: 9pt, y: 8pt),
  fill: tones.at(tone).lighten(94%),
  stroke: (left: 2.5pt + tones.at(tone)),
  { show list: set text(9pt); body },
)

#let masthead(title, subtitle, logo) = block(below: 1.2em, grid(
  columns: (1fr, auto),
  column-gutter: 1em,
  {
    block(below: 0.9em, text(19pt, fill: ink, weight: "bold", title))
    text(13pt, subtitle)
  },
  logo,
))
