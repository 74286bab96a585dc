//! The worker's program: it answers each order with one reply.

use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::browser;
use crate::study::protocol::Reply;
use crate::study::runner::Runner;

pub const BUILD_ID: &str = env!("BUILD_ID");

pub fn start() {
    browser::log_panics();
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (mut runner, page) = (Runner::default(), scope.clone());
    gloo_events::EventListener::new(&scope, "message", move |event| {
        let bytes = Uint8Array::new(&event.unchecked_ref::<MessageEvent>().data()).to_vec();
        let reply = match postcard::from_bytes(&bytes) {
            Ok(order) => runner.handle(order, &browser::now),
            Err(_) => Reply::Refused("The worker could not read its order.".into()),
        };
        _ = page.post_message(&Uint8Array::from(&postcard::to_allocvec(&reply).unwrap_or_default()[..]));
    })
    .forget();
    _ = scope.post_message(&BUILD_ID.into());
}
