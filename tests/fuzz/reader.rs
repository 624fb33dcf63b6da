//! Feeds bytes to the grammar, its scanner, the reader and the writer. Start it with `./run`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| hornlens::syntax::fuzz(data));
