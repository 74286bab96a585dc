//! Rows and columns in text, as spreadsheets and scripts write them: which separator, where the header is, and each row.

use csv_core::ReadRecordResult;
use serde::{Deserialize, Serialize};

use super::Role;
use super::source::{Source, decoded};
use crate::scenario::numerals;
use crate::scenario::problem::{Problem, printable, quoted};

/// How many rows settle a table's shape, and how many are shown to the user.
const SAMPLED: usize = 200;
const PREVIEWED: usize = 6;
const MOST_COLUMNS: usize = 1000;

/// Headings of a trace's ids, and of a link's two ends, as `plain` writes them.
pub const IDS: &[&str] = &[
    "id",
    "objid",
    "objectid",
    "object",
    "obj",
    "key",
    "url",
    "uri",
    "path",
    "lbn",
    "lba",
    "block",
    "content",
    "contentid",
    "item",
    "itemid",
    "file",
    "videoid",
];
pub const ENDS: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["source", "destination"],
    ["source", "dest"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["router1", "router2"],
    ["fromnodeid", "tonodeid"],
    ["start", "end"],
];
const OTHER_HEADINGS: &[&str] =
    &["time", "timestamp", "date", "size", "delay", "latency", "bandwidth", "weight", "name", "request", "requests"];

pub struct Table<'a> {
    pub source: Source<'a>,
    /// Empty if there is no header.
    pub headings: Vec<String>,
    pub columns: usize,
    /// The first rows after the header.
    pub sample: Vec<Vec<String>>,
    /// The lines before the first row.
    lead: usize,
    row: Row,
}

/// The start of a table, for its owner to say what it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// A heading for each column, or its number.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The likeliest reading.
    pub role: Role,
    pub id_column: Option<usize>,
}

pub struct Row {
    /// `None` if a whole line is one cell. A space stands for any run of blanks.
    separator: Option<u8>,
    splitter: csv_core::Reader,
    text: Vec<u8>,
    cells: Vec<u8>,
    ends: Vec<usize>,
    spans: Vec<(usize, usize)>,
    pub line: usize,
}

/// A heading without its case, spaces and punctuation.
pub fn plain(heading: &str) -> String {
    heading.chars().filter(|c| c.is_alphanumeric() || *c == '/').flat_map(char::to_lowercase).collect()
}

pub fn is_number(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.'))
        && cell.replacen(',', ".", 1).parse::<f64>().is_ok()
}

fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..] | [b'`', b'`', b'`', ..])
}

/// Without spaces around it, no-break ones included.
#[inline]
fn trimmed(mut cell: &[u8]) -> &[u8] {
    loop {
        cell = match cell.trim_ascii() {
            [0xc2, 0xa0, rest @ ..] | [rest @ .., 0xc2, 0xa0] | [0xef, 0xbb, 0xbf, rest @ ..] => rest,
            cell => return cell,
        };
    }
}

impl Row {
    fn new(separator: Option<u8>) -> Self {
        let splitter = csv_core::ReaderBuilder::new().delimiter(separator.unwrap_or(0)).build();
        Self {
            separator,
            splitter,
            text: Vec::new(),
            cells: Vec::new(),
            ends: vec![0; MOST_COLUMNS],
            spans: Vec::new(),
            line: 0,
        }
    }

    /// Cuts the text into cells, less any empty ones at the end. Returns whether all its quotes close.
    #[inline]
    fn split(&mut self) -> bool {
        self.spans.clear();
        if self.separator == Some(b' ') {
            self.text.iter_mut().filter(|byte| **byte == b'\t').for_each(|byte| *byte = b' ');
        }
        let mut start = 0;
        if self.text.contains(&b'"') {
            self.text.push(b'\n');
            self.cells.resize(self.text.len(), 0);
            self.splitter.reset();
            let (result, _, _, count) = self.splitter.read_record(&self.text, &mut self.cells, &mut self.ends);
            if result == ReadRecordResult::InputEmpty {
                return false;
            }
            self.spans.extend(self.ends[..count].iter().map(|&end| (std::mem::replace(&mut start, end), end)));
        } else {
            std::mem::swap(&mut self.text, &mut self.cells);
            let cuts =
                self.cells.iter().enumerate().filter(|(_, byte)| Some(**byte) == self.separator).map(|(at, _)| at);
            self.spans.extend(cuts.chain([self.cells.len()]).map(|end| (std::mem::replace(&mut start, end + 1), end)));
        }
        if self.separator == Some(b' ') {
            self.spans.retain(|(start, end)| start < end);
        }
        while self.spans.pop_if(|(start, end)| trimmed(&self.cells[*start..*end]).is_empty()).is_some() {}
        true
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Empty past the last.
    #[inline]
    pub fn cell(&self, column: usize) -> &[u8] {
        self.spans.get(column).map_or(&[], |&(start, end)| trimmed(&self.cells[start..end]))
    }

    pub fn problem(&self, message: impl AsRef<str>) -> Problem {
        Problem::new(message).on_line(self.line)
    }
}

/// Each line's number and cells, for the lines that have any.
fn sample(head: &str, separator: Option<u8>) -> Vec<(usize, Vec<String>)> {
    let mut row = Row::new(separator);
    let cells = |(number, line): (usize, &str)| {
        row.text = line.into();
        row.split();
        (row.len() > 0 && !is_comment(line.as_bytes()))
            .then(|| (number, (0..row.len()).map(|column| decoded(row.cell(column)).into_owned()).collect()))
    };
    (1..).zip(head.lines()).filter(|(_, line)| !line.starts_with("sep=")).filter_map(cells).take(SAMPLED).collect()
}

/// The commonest number of cells in a row. Among equals the largest.
fn usual_width(rows: &[(usize, Vec<String>)]) -> usize {
    let widths = || rows.iter().map(|(_, cells)| cells.len());
    widths().max_by_key(|&width| (widths().filter(|&other| other == width).count(), width)).unwrap_or(0)
}

fn separator(head: &str, name: &str) -> Option<u8> {
    // Rocketfuel's names, and NetworkX's attributes, have commas in them.
    if name.ends_with(".intra")
        || head.lines().take(3).all(|line| (line.contains(",+") || line.ends_with('}')) && line.contains(' '))
    {
        return Some(b' ');
    }
    let width = |separator: u8| {
        let rows = sample(head, Some(separator));
        let split = rows.iter().filter(|(_, cells)| cells.len() > 1).count();
        // Titles, comments and a last line aside, every row must have it.
        if split * 10 >= rows.len() * 9 || (split * 2 >= rows.len() && split + 3 >= rows.len()) {
            usual_width(&rows)
        } else {
            0
        }
    };
    let are_decimal = head
        .as_bytes()
        .windows(3)
        .all(|near| near[1] != b',' || (near[0].is_ascii_digit() && near[2].is_ascii_digit()));
    let order = if are_decimal && width(b' ') > width(b',') { *b"\t;| ," } else { *b"\t;,| " };
    // One column out of a wider sheet keeps its separators.
    let trails = |separator: &u8| {
        head.lines().filter(|line| !line.is_empty()).all(|line| line.as_bytes().ends_with(&[*separator]))
    };
    order.into_iter().find(|&separator| width(separator) > 1).or_else(|| b",;\t".iter().copied().find(trails))
}

fn is_known(heading: &str) -> bool {
    IDS.iter().chain(ENDS.iter().flatten()).chain(OTHER_HEADINGS).any(|known| *known == plain(heading))
}

fn is_header(cells: &[String], below: &[(usize, Vec<String>)]) -> bool {
    let heads_numbers = |(column, cell): (usize, &String)| {
        let mut values =
            below.iter().filter_map(|(_, cells)| cells.get(column)).filter(|cell| !cell.is_empty()).peekable();
        cell.chars().any(char::is_alphabetic)
            && !cell.starts_with(|c: char| c.is_ascii_digit())
            && values.peek().is_some()
            && values.all(|value| is_number(value))
    };
    !cells.iter().any(|cell| is_number(cell))
        && (cells.iter().any(|cell| is_known(cell)) || cells.iter().enumerate().any(heads_numbers))
}

impl<'a> Table<'a> {
    pub fn new(source: Source<'a>, name: &str, remarks: &mut Vec<String>) -> Result<Self, Problem> {
        let separator = separator(&source.head, name);
        let rows = sample(&source.head, separator);
        let (width, is_spaced) = (usual_width(&rows), separator == Some(b' '));
        let header = (0..rows.len().min(6)).filter(|&i| {
            let (cells, is_first) =
                (&rows[i].1, i == 0 || rows[..i].iter().all(|(_, above)| !above.iter().all(|cell| is_number(cell))));
            is_first
                && (cells.len() == width || (cells.len() > width && !is_spaced))
                && is_header(cells, &rows[i + 1..])
                && (i == 0 || *cells != rows[0].1)
        });
        let header = header.max_by_key(|&i| rows[i].1.iter().any(|cell| is_known(cell)));
        let is_title = |cells: &Vec<String>| {
            cells.len() != width
                && (is_spaced && cells.len() > width + 1 || cells.len() == 1)
                && !is_number(&cells[0])
                && !cells[cells.len() - 1].ends_with('}')
        };
        let first =
            header.map_or_else(|| rows.iter().take_while(|(_, cells)| is_title(cells)).count(), |header| header + 1);
        if let Some((line, title)) = rows[..header.unwrap_or(first)].first() {
            remarks.push(format!("Line {line}, {}, was skipped as a title.", printable(&quoted(&title.join(" ")))));
        }
        let headings = header.map(|header| rows[header].1.clone()).unwrap_or_default();
        let Some(&(line, _)) = rows.get(first) else { return Err(Problem::new("The file has no rows of data.")) };
        let sample = rows.into_iter().skip(first).map(|(_, cells)| cells).collect();
        Ok(Self {
            source,
            columns: width.max(headings.len()),
            headings,
            sample,
            lead: line - 1,
            row: Row::new(separator),
        })
    }

    pub fn column_names(&self) -> Vec<String> {
        let name = |column: usize| self.headings.get(column).filter(|heading| !heading.is_empty()).cloned();
        (0..self.columns).map(|column| name(column).unwrap_or_else(|| (column + 1).to_string())).collect()
    }

    pub fn preview(&self, role: Role, id_column: Option<usize>) -> Preview {
        Preview {
            columns: self.column_names(),
            rows: self.sample.iter().take(PREVIEWED).cloned().collect(),
            role,
            id_column,
        }
    }

    /// The next row that holds data. A header that comes again, as in files joined end to end, is passed over.
    #[inline]
    pub fn next(&mut self) -> Result<Option<&Row>, Problem> {
        loop {
            let row = &mut self.row;
            row.text.clear();
            if !self.source.next_line(&mut row.text)? {
                return Ok(None);
            } else if self.source.line <= self.lead || is_comment(&row.text) {
                continue;
            }
            row.line = self.source.line;
            for more in 0.. {
                if row.split() {
                    break;
                } else if more == 50 || !self.source.next_line(&mut row.text)? {
                    return Err(row.problem("A quotation mark opens here and is not closed."));
                }
            }
            let repeats = || (0..).zip(&self.headings).all(|(column, heading)| row.cell(column) == heading.as_bytes());
            if row.len() > self.columns && !self.headings.is_empty() && row.separator != Some(b' ') {
                let cells = numerals::counted(row.len() as u64, "cell");
                return Err(row.problem(format!("This row has {cells}, and the header has {}. Put a cell that holds the separator in quotation marks.", self.columns)));
            } else if self.columns > 1
                && row.cell(0).eq_ignore_ascii_case(b"total")
                && self.sample[0][0] != decoded(row.cell(0))
                && is_number(&self.sample[0][0])
            {
                return Err(row.problem("This looks like a row of totals. Remove it."));
            } else if row.len() > 0 && (self.headings.is_empty() || !repeats()) {
                return Ok(Some(&self.row));
            }
        }
    }
}
