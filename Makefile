BIN := node_modules/.bin
INSTALLED := node_modules/.installed
PORT ?= 8080
HEADLINES := accuracy first-load line-5-percent verdict-faults

.PHONY: help install run dev demo serve build package docker test simulate e2e e2e-full test-install bench replay lint fmt fmt-check check hooks

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

$(INSTALLED): package.json yarn.lock
	node scripts/yarn.js install --immutable
	@touch $@

install: $(INSTALLED) ## Install the dependencies (other targets do so themselves)

run: build ## Serve the monitor on localhost (PORT, default 8080)
	node build/netwatch.js --port $(PORT)

dev: $(INSTALLED) ## Serve the source with live reload
	$(BIN)/vite --port $(PORT)

demo: build ## Serve the monitor against a simulated network
	PORT=$(PORT) node test/network/demo.js

serve: build ## Serve it as the container does, on a local nginx
	sh scripts/serve.sh

build: $(INSTALLED) ## Build the page into dist/ and the command into build/
	$(BIN)/vite build
	$(BIN)/vite build --mode cli

package: build ## Pack dist/ into a tarball for a bucket
	tar -czf "netwatch-$$(node build/netwatch.js --version).tar.gz" -C dist .

docker: ## Build the container image
	docker build -t netwatch .

test: $(INSTALLED) ## Run the unit tests
	node scripts/time-limit.js 30 $(BIN)/vitest run --project unit

simulate: $(INSTALLED) ## Play long scenarios through the probe loop and the engine (ONLY=name picks files)
	$(BIN)/vitest run --project simulation $(ONLY)

e2e: build ## Test each screen and each server once in real browsers (ONLY=name picks files)
	$(BIN)/vitest run --project 'e2e-*' --tags-filter '!full' --hideSkippedTests $(ONLY)

e2e-full: build ## Run every browser test, in real time and on real TCP (ONLY=name picks files)
	$(BIN)/vitest run --project 'e2e-*' $(ONLY)

test-install: ## Test each way to install, from a clone of the last commit
	sh test/install.sh

bench: build ## Measure the README's figures (ONLY=name picks other benchmarks)
	$(BIN)/vitest run --project bench $(or $(ONLY),$(HEADLINES)) --disable-console-intercept

replay: $(INSTALLED) ## Play a recording of round trips through the verdict (FILE=name.csv)
	@node scripts/replay.js "$$FILE"

lint: $(INSTALLED) ## Run ESLint and knip on all code, and tsc on the source
	$(BIN)/eslint --max-warnings 0 .
	$(BIN)/knip
	for project in tsconfig.json $$(find src -name tsconfig.json); do $(BIN)/tsc -p $$project || exit 1; done

fmt: $(INSTALLED) ## Format all files
	$(BIN)/prettier --write --log-level warn .

fmt-check: $(INSTALLED) ## Check the formatting
	$(BIN)/prettier --check .

check: test lint fmt-check ## Run test, lint and fmt-check

hooks: ## Run make check before each commit
	@hooks=$$(git rev-parse --git-path hooks) && mkdir -p "$$hooks" && \
	printf '#!/bin/sh\nexec make check\n' > "$$hooks/pre-commit" && \
	chmod +x "$$hooks/pre-commit" && echo "Installed $$hooks/pre-commit"
