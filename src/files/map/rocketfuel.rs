//! Rocketfuel's router maps (`.cch`): `uid @place … -> <uid> <uid> {-outside} =name r0`. Routers of other networks,
//! which have negative numbers, are left out. Its `.intra` files are edge lists.

use super::sketch::{Edge, Node, Sketch};
use crate::scenario::problem::Problem;

pub fn read(text: &str) -> Result<Sketch, Problem> {
    let mut sketch = Sketch { directed: true, implies_nodes: true, ..Sketch::default() };
    for (number, line) in
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '-']))
    {
        let mut words = line.split_whitespace();
        let Some(id) = words.next().filter(|id| id.parse::<u64>().is_ok()) else {
            return Err(Problem::new("A line of a Rocketfuel map starts with a router's number.").on_line(number));
        };
        let mut node = Node { line: Some(number), id: Some(id.into()), ..Node::default() };
        for word in words {
            if let Some(place) = word.strip_prefix('@') {
                node.name = place.replace('+', " ");
            } else if let Some(other) = word.strip_prefix('<').and_then(|word| word.strip_suffix('>')) {
                sketch.add_edge(Edge::between(Some(number), [id, other]))?;
            }
        }
        sketch.add_node(node)?;
    }
    Ok(sketch)
}
