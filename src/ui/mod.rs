//! The page and its workers: the only code that knows the browser.

mod address;
mod app;
mod browser;
mod canvas;
mod chart;
mod controls;
mod course;
mod dialogs;
mod document;
mod download;
mod editor;
mod gesture;
mod guide;
mod icons;
mod lab;
mod listeners;
mod opener;
mod pool;
mod reader;
mod results;
mod saved;
mod text_view;
mod toolbar;
mod worker;

pub use reader::start as start_reader;
pub use worker::start as start_worker;

pub fn start_page() {
    browser::log_panics();
    if let Some(root) = browser::document().get_element_by_id("app") {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}
