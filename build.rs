//! Compiles the generated parser and its scanner.

fn main() {
    println!("cargo::rerun-if-changed=grammar/src");
    cc::Build::new()
        .std("c11")
        .opt_level(2)
        .include("grammar/src")
        .files(["grammar/src/parser.c", "grammar/src/scanner.c"])
        .compile("tree-sitter-prolog");
}
