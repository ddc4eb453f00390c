.PHONY: test

test:
	cargo test --workspace --no-default-features
