//! A whole LaTeX document for A4 paper, with figures in TikZ.

use std::io::{self, Write};

use crate::draw::{Picture, Point};
use crate::emit::tex::{self, escaped};
use crate::emit::tikz::{self, CM_PER_PIXEL};
use crate::explain::document::{Block, Document, PAGE_WIDTH, Part, Table};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{array, longtable}
";
const SETTINGS: &str = r"\setlength\parindent{0pt}
\setlength\parskip{6pt}
\setlength\LTleft{0pt}
\setlength\LTpre{2pt}
\setlength\LTpost{2pt}
\renewcommand\arraystretch{1.15}
\raggedright
";
/// In pixels.
const PAGE_HEIGHT: f64 = 900.0;
/// A longer run of characters may break anywhere.
const MAX_WORD: usize = 12;

/// `pictures` has one for each figure.
pub fn write(document: &Document, pictures: &[Picture], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{PREAMBLE}{}{SETTINGS}", tikz::PREAMBLE)?;
    tex::with_definitions(out, |out| {
        writeln!(out, "\\begin{{document}}\n\n{{\\LARGE {}\\par}}", breakable(&document.title))?;
        let mut pictures = pictures.iter();
        document.blocks.iter().try_for_each(|block| write_block(block, &mut pictures, out))?;
        writeln!(out, "\n\\end{{document}}")
    })
}

fn write_block<'a>(
    block: &Block,
    pictures: &mut impl Iterator<Item = &'a Picture>,
    out: &mut dyn Write,
) -> io::Result<()> {
    match block {
        Block::Heading(text) => writeln!(out, "\n\\section*{{{}}}", breakable(text)),
        Block::Subheading(text) => writeln!(out, "\n\\subsection*{{{}}}", breakable(text)),
        Block::Paragraph(text) => writeln!(out, "\n{}", breakable(text)),
        Block::List(items) => {
            writeln!(
                out,
                "\\begin{{itemize}}\\setlength\\itemsep{{0pt}}\\setlength\\parskip{{0pt}}"
            )?;
            items.iter().try_for_each(|item| writeln!(out, "  \\item {}", breakable(item)))?;
            writeln!(out, "\\end{{itemize}}")
        }
        Block::Listing(text) => {
            let lines: Vec<String> =
                text.lines().map(|line| breakable(&line.replacen(" -> ", " → ", 1))).collect();
            writeln!(out, "\\begin{{quote}}\n{}\n\\end{{quote}}", lines.join("\\\\\n"))
        }
        Block::Table(table) => {
            table.parts().iter().try_for_each(|part| write_part(table, part, out))
        }
        Block::Figure(diagram) => {
            let Some(picture) = pictures.next().filter(|it| tikz::refuse_oversize(it).is_ok())
            else {
                return Ok(());
            };
            let Point { x, y } = picture.bounds().grown(10.0).size();
            let scale = (PAGE_WIDTH / x).min(PAGE_HEIGHT / y).min(1.0);
            writeln!(out, "\\begin{{center}}\\scalebox{{{:.2}}}{{%", scale - 0.004)?;
            tikz::write(diagram, picture, out)?;
            writeln!(out, "}}\\end{{center}}")
        }
    }
}

fn write_part(table: &Table, part: &Part, out: &mut dyn Write) -> io::Result<()> {
    let kinds = part.widths.iter().enumerate().map(|(index, width)| match width {
        Some(width) => {
            format!(">{{\\raggedright\\arraybackslash}}p{{{:.1}cm}}", width * CM_PER_PIXEL)
        }
        None if index == 0 && table.has_marks() => "r".to_owned(),
        None => "l".to_owned(),
    });
    let kinds: Vec<String> = kinds.collect();
    writeln!(out, "\n\\begin{{longtable}}{{{}|{}}}", kinds[0], kinds[1..].concat())?;
    let line = |cell: &dyn Fn(usize) -> String| {
        let cells = part.with_heads().zip(&part.widths).map(|(column, width)| match width {
            Some(_) => breakable(&cell(column)),
            None => escaped(&cell(column)),
        });
        cells.collect::<Vec<_>>().join(" & ")
    };
    writeln!(out, "  {} \\\\ \\hline \\endhead", line(&|column| table.header[column].clone()))?;
    for row in part.rows(table) {
        let cell =
            |column| format!("{}{}", if column == 0 { row.marks() } else { "" }, row.cell(column));
        writeln!(out, "  {} \\\\", line(&cell))?;
    }
    writeln!(out, "\\end{{longtable}}")
}

fn breakable(text: &str) -> String {
    let word = |word: &str| {
        let chars: Vec<char> = word.chars().collect();
        if chars.len() <= MAX_WORD
            || chars.iter().all(|&c| c.is_ascii_lowercase() || ".,-".contains(c))
                && chars.len() <= 2 * MAX_WORD
        {
            return escaped(word);
        }
        let pieces = chars.chunks(MAX_WORD / 2).map(|piece| escaped(&String::from_iter(piece)));
        pieces.collect::<Vec<_>>().join("\\allowbreak{}")
    };
    // TeX reads a line into a buffer of fixed size.
    let mut lines = vec![String::new()];
    for word in text.split(' ').map(word) {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = word,
            Some(line) if line.len() + word.len() < 100 || word.is_empty() => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines.join("\n")
}
