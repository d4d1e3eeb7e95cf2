# `make run` serves the page, and `make test` runs every check. Each first installs what it lacks.

SHELL := bash
TOOLS := . scripts/toolchain.sh &&
RUST := Cargo.toml Cargo.lock scripts/module.sh scripts/toolchain.sh $(shell find src -type f)
MODULES := $(foreach name,plain threads formats page,target/modules/$(name)_bg.wasm)

.PHONY: run site package quick test lint test-rust test-js study bench setup setup-tests

run: site
	node scripts/serve.js

# dist/
site: package
	$(TOOLS) for_page trunk build --offline --release

# pkg/
package: setup
	$(MAKE) --jobs=2 $(MODULES)
	node scripts/package.js
	npx tsc --project tsconfig.package.json

# pkg/ and dist/ from one lightly optimised module without threads, for work on the page.
quick: setup
	$(MAKE) target/modules/quick_bg.wasm
	node scripts/package.js quick
	rm -rf dist && mkdir dist && cp -R index.html www dist && cp -R pkg dist/js
	cp pkg/wasm/page.js pkg/wasm/page_bg.wasm dist
	node scripts/offline.js dist

# Cargo is kept from make's count of jobs, so that it uses every core.
target/modules/%_bg.wasm: $(RUST)
	MAKEFLAGS= scripts/module.sh $*

# These share a target folder, so they take turns, while the threaded engine builds beside them.
target/modules/page_bg.wasm: | target/modules/plain_bg.wasm
target/modules/formats_bg.wasm: | target/modules/page_bg.wasm

test: setup-tests lint test-rust test-js

lint: setup
	$(TOOLS) cargo fmt --check
	$(TOOLS) cargo clippy --all-targets --features studies -- -D warnings
	$(TOOLS) for_wasm plain cargo clippy --target $$TARGET --no-default-features --features engine,page -- -D warnings
	npx eslint
	npx prettier --check --log-level warn js www/scripts www/styles www/*.js scripts/*.js benches/*.js "tests/**/*.js"

test-rust: setup
	$(TOOLS) cargo test --features studies

test-js: setup-tests site
	npx tsc
	$(TOOLS) node --test --test-concurrency=1 tests/package/*.test.js tests/browser/*.test.js

# `make study ONLY="name 100"` runs one study, with 100 replicates, and leaves the docs alone.
study: setup
	$(TOOLS) cargo run --features studies --profile study --bin study -- $(ONLY)

bench: setup-tests site
	$(TOOLS) node benches/run.js

setup:
	@scripts/setup.sh

setup-tests:
	@scripts/setup.sh test
