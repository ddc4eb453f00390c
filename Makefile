# Each target does its own set-up on a Debian or Ubuntu machine that has Rust.

# Empty where Z3 is installed. It is expanded late, after the set-up has had its turn.
FEATURES = $(shell .ci/setup features)
# The development build, which `demo`, `test` and `bless` share.
CVET = $(or $(CARGO_TARGET_DIR),target)/debug/cvet

.PHONY: build demo test install bless setup setup-test

build: setup
	cargo build --release $(FEATURES)

# The demo project has bugs on purpose.
demo: setup
	cargo build $(FEATURES)
	$(CVET) check --no-cache --exit-zero corpus/demo

test: setup-test
	cargo test --workspace $(FEATURES)

install: setup
	cargo install --locked --path . $(FEATURES)

# Stores the generated references and the results that `cvet regress` compares with.
bless: setup-test
	cargo build $(FEATURES)
	$(CVET) checkers --no-config --pages docs
	$(CVET) query -c matchers src/toolchain/include/stdbool.h > docs/matcher-reference.md
	CVET_BLESS=1 cargo test --workspace --test it $(FEATURES) weaknesses
	$(CVET) regress corpus --bless

setup:
	@.ci/setup build

setup-test:
	@.ci/setup test
