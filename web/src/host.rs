//! The border with JavaScript, whose other side is `page/engine.ts`.
//!
//! The host writes a request into the buffer that [`make_room`] gives it, and calls [`answer`]. The reply comes back
//! through the import `reply`, also after a panic, which then ends in a trap.

#![expect(unsafe_code, reason = "declaring imports and exports is unsafe; no pointer is followed on this side")]

use std::cell::RefCell;
use std::time::Duration;

use gramlens::{Error, Limit, Limits};

use crate::reply::Reply;
use crate::request::Request;

/// The bound on each table.
const MAX_TABLE_BYTES: u64 = 512 << 20;
/// The bound on all together. `web/build` lets the memory grow to twice this, so that work can stop in good order.
const MAX_TOTAL_BYTES: usize = 1 << 30;
const BYTES_PER_PAGE: usize = 1 << 16;
const TIME_FOR_PICTURES: Duration = Duration::from_secs(5);

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
    safe fn progress(searched_to: f64);
    /// The host copies these bytes before it returns.
    safe fn reply(json: *const u8, length: usize);
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Where to write a request of so many bytes.
#[unsafe(no_mangle)]
extern "C" fn make_room(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        request.resize(length, 0);
        request.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn answer() {
    std::panic::set_hook(Box::new(|panic| send(&Reply::failure(&Error::Internal(panic.to_string())))));
    send(&match serde_json::from_slice::<Request>(&REQUEST.take()) {
        Ok(request) => request.serve(),
        Err(why) => Reply::failure(&Error::Internal(format!("the page's request cannot be read: {why}"))),
    });
}

fn send(message: &Reply) {
    let json = serde_json::to_vec(message).expect("a reply holds only texts, numbers and lists");
    reply(json.as_ptr(), json.len());
}

fn clocked_limits() -> Limits {
    Limits::new().max_memory(MAX_TABLE_BYTES).clock(|| Duration::from_secs_f64(milliseconds() / 1000.0))
}

/// The limits on a question. There is none on time but the library's own, since the user can stop the worker.
pub fn limits() -> Limits {
    let is_full = || std::arch::wasm32::memory_size(0) > MAX_TOTAL_BYTES / BYTES_PER_PAGE;
    clocked_limits()
        .progress(|reached| progress(reached.searched_to as f64))
        .stop_when(move || is_full().then_some(Limit::Memory))
}

/// The limits on the pictures of an answer. Memory never shrinks, so its size would refuse all of them after a search
/// that filled it.
pub fn picture_limits() -> Limits {
    clocked_limits().timeout(TIME_FOR_PICTURES)
}
