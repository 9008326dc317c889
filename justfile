# Start the REPL, or pass arguments on: just run first-steps
run *arguments:
    cargo run --release -- {{arguments}}

test:
    cargo test

# All that CI checks
check:
    .ci/run

# Speed beside GHC, CPython, Lua and SWI-Prolog, and growth with the input; only the rows with TEXT, if given
bench text="":
    cargo bench -p semlab --bench speed -- "{{text}}"

install:
    cargo install --locked --path crates/repl
