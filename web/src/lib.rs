//! The library as the page sees it: a request in JSON goes in, and a reply in JSON comes out.
//!
//! `page/protocol.ts` has the same types. Nothing is kept from one request to the next, so a worker can be ended and
//! replaced at any moment.

#![cfg(target_arch = "wasm32")]

mod files;
mod host;
mod message;
mod question;
mod reply;
mod request;
mod source;
