//! The controls that stay when the sidebar goes.

use yew::prelude::*;

use super::Form;

pub fn pinned(form: &Form) -> Html {
    let mut paths = form.pinned.clone();
    paths.extend(Some(form.highlight.clone()).filter(|path| !paths.contains(path)));
    let (labels, set) = (form.scenario.labels(), form.setter());
    let control = |path: &String| {
        // A choice brings its own settings along.
        let is_inside = paths.iter().any(|other| path.starts_with(&format!("{other}.")));
        let node = form.scenario.root().at(path).filter(|_| !is_inside)?;
        let owner = match path.split('.').collect::<Vec<_>>()[..] {
            ["strategy", index, ..] => labels.get(index.parse::<usize>().ok()?).cloned(),
            _ => path
                .rsplit_once('.')
                .and_then(|(parent, _)| form.scenario.root().at(parent))
                .filter(|_| path.matches('.').count() > 1)
                .map(|parent| parent.param.label.into()),
        };
        Some(html! {
            <div key={path.clone()}>
                { owner.map(|owner| html! { <p class="note">{ owner }</p> }) }
                { form.control(node, path, &set) }
            </div>
        })
    };
    let controls: Vec<Html> = paths.iter().filter_map(control).collect();
    html! {
        if !controls.is_empty() { <section class="card pinned" aria-label="Pinned controls">{ for controls }</section> }
    }
}
