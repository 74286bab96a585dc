//! Finds the scenario that an argument names.

use std::io::Read;
use std::path::Path;

use crate::scenario::problem::{Problem, quoted, suggest};
use crate::scenario::{Scenario, gallery, limits};

/// A file comes first, so that one whose name has a `#` or matches a gallery entry still opens.
pub fn open(argument: &Path) -> Result<Scenario, Problem> {
    let name = argument.to_string_lossy();
    if name == "-" {
        return read(std::io::stdin(), "standard input");
    }
    if argument.exists() && !(argument.is_dir() && gallery::open(&name).is_some()) {
        let file =
            std::fs::File::open(argument).map_err(|error| Problem::new(format!("Cannot open {name}: {error}.")))?;
        return read(file, &name);
    }
    if name.contains('#') || name.contains("://") {
        return Scenario::from_link(&name);
    }
    gallery::open(&name).ok_or_else(|| match name.contains(['.', '/', '\\']) {
        true => Problem::new(format!("There is no file {name}.")),
        false => Problem::new(format!(
            "{} is not a file, a link or a gallery name. {}",
            quoted(&name),
            suggest(&name, gallery::names())
        )),
    })
}

fn read(source: impl Read, name: &str) -> Result<Scenario, Problem> {
    let mut bytes = Vec::new();
    let limited = source.take(limits::SCENARIO_BYTES as u64 + 1).read_to_end(&mut bytes);
    limited.map_err(|error| Problem::new(format!("Cannot read {name}: {error}.")))?;
    // A link too long for a command line can come in a file.
    match std::str::from_utf8(&bytes).map(str::trim) {
        Ok(text) if text.contains('#') && !text.contains([' ', '\t', '"']) && !text.contains('\n') => {
            Scenario::from_link(text)
        }
        _ => Scenario::from_file(&bytes).map_err(|problem| Problem::new(format!("{name}: {problem}"))),
    }
}
