//! A link on each row: its two ends, and perhaps its delay and bandwidth.

use super::sketch::{Edge, Sketch, quantity};
use crate::files::Role;
use crate::files::source::{decoded, legacy, too_large};
use crate::files::table::{ENDS, Table, is_number, plain};
use crate::scenario::limits;
use crate::scenario::problem::Problem;
use crate::scenario::units::Dimension;

fn headed_ends(table: &Table) -> Option<[usize; 2]> {
    let column = |name: &str| table.headings.iter().position(|heading| plain(heading) == name);
    ENDS.iter().find_map(|[from, to]| Some([column(from)?, column(to)?]))
}

fn is_rocketfuel(table: &Table) -> bool {
    table.columns == 3 && table.sample.iter().take(3).all(|cells| cells[0].contains(",+"))
}

/// What a table most likely is, and whether that is plain enough not to ask.
pub fn role_of(table: &Table) -> (Role, bool) {
    let column = |column: usize| table.sample.iter().filter_map(move |cells| cells.get(column));
    // In a network, what ends one link starts another.
    let chains = column(1).any(|end| column(0).any(|start| start == end));
    let are_new = table
        .sample
        .iter()
        .enumerate()
        .all(|(i, cells)| !table.sample[..i].iter().any(|other| other.get(1) == cells.get(1)));
    let is_star = are_new && column(0).all(|start| *start == table.sample[0][0]);
    match () {
        () if table.columns == 1 => (Role::Trace, true),
        () if headed_ends(table).is_some() || is_rocketfuel(table) => (Role::Network, true),
        () if (chains || is_star) && crate::files::trace::id_column(table, "").is_err() => (Role::Network, false),
        () => (Role::Trace, false),
    }
}

pub fn read(mut table: Table, name: &str, remarks: &mut Vec<String>) -> Result<Sketch, Problem> {
    let (ends, is_headed) = (headed_ends(&table).unwrap_or([0, 1]), !table.headings.is_empty());
    let mut quantities: Vec<_> =
        table.headings.iter().enumerate().filter_map(|(column, heading)| Some((column, quantity(heading)?))).collect();
    let is_rocketfuel = is_rocketfuel(&table);
    if !is_headed && (name.contains("latenc") || (is_rocketfuel && !name.contains("weight"))) {
        quantities.push((2, (0, "ms".into())));
    }
    let unused: Vec<String> = (0..)
        .zip(table.column_names())
        .filter(|(column, _)| !ends.contains(column) && quantities.iter().all(|(used, _)| used != column))
        .map(|(_, name)| name)
        .collect();
    if !unused.is_empty() && (is_headed || table.sample[0].get(2).is_some_and(|cell| is_number(cell))) {
        let columns = crate::scenario::problem::printable(&unused[..unused.len().min(8)].join(", "));
        remarks.push(format!("Columns not used: {columns}. To use one, head it “delay (ms)” or “bandwidth (Mbps)”."));
    }
    let (mut sketch, mut not_utf8) = (Sketch { directed: true, implies_nodes: true, ..Sketch::default() }, None);
    while let Some(row) = table.next()? {
        let [from, to] = ends.map(|column| decoded(row.cell(column)));
        if from.is_empty() || to.is_empty() {
            return Err(row.problem("This row does not name both ends of a link. Fill it in, or remove it."));
        }
        not_utf8 =
            not_utf8.or(ends.iter().any(|&column| std::str::from_utf8(row.cell(column)).is_err()).then_some(row.line));
        let [from, to] = [from, to].map(|end| if is_rocketfuel { end.replace('+', " ").into() } else { end });
        let mut edge = Edge::between(Some(row.line), [&from, &to]);
        quantities
            .iter()
            .for_each(|(column, (which, unit))| edge.set_quantity(*which, unit, &decoded(row.cell(*column))));
        // Without a header a cell may still say what it is: by its unit, or as in NetworkX's `{'delay': 5}`.
        let rest: Vec<_> = (2..row.len()).filter(|_| !is_headed).map(|column| decoded(row.cell(column))).collect();
        for (i, cell) in rest.iter().enumerate() {
            let bare = |cell: &str| cell.trim_matches(['{', '}', '\'', '"', ':', ',']).to_owned();
            if let Some(value) = rest.get(i + 1).filter(|_| cell.ends_with(':')) {
                edge.set(&bare(cell), &bare(value));
            } else if let Some(which) = [Dimension::Time, Dimension::Bandwidth]
                .iter()
                .position(|kind| !is_number(cell) && kind.parse(cell).is_ok())
            {
                edge.set_quantity(which, "", cell);
            }
        }
        sketch.add_edge(edge)?;
        if table.source.position > limits::NETWORK_BYTES {
            return Err(too_large(limits::NETWORK_BYTES, "network"));
        }
    }
    remarks.extend(not_utf8.map(legacy));
    Ok(sketch)
}
