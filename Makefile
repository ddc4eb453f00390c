# `make demo` and `make test` do all set-up on a machine that has Rust.

# Empty where Z3 is installed. It is expanded late, after `setup` has had its turn.
FEATURES = $(shell .ci/setup features)
CVET = $(or $(CARGO_TARGET_DIR),target)/release/cvet

.PHONY: build demo test install bless setup

build: setup
	cargo build --release $(FEATURES)

# The demo project has bugs, so the exit status for "reports found" is the expected one.
demo: build
	$(CVET) check --no-cache --exit-zero corpus/demo

test:
	@.ci/setup install libz3-dev pkg-config g++ cmake
	@$(MAKE) --no-print-directory run-tests

.PHONY: run-tests
run-tests:
	cargo test --workspace $(FEATURES)

install: setup
	cargo install --locked --path . $(FEATURES)

# Stores the generated checker reference and the results that `cvet regress` compares with.
bless: build
	$(CVET) checkers --no-config --markdown > docs/checkers.md
	$(CVET) regress corpus --bless

setup:
	@.ci/setup install libz3-dev pkg-config g++
