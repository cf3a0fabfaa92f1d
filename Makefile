PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench clean

run: .venv/installed
	@$(BIN)/chipline run table-xi

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto

lint: .venv/installed-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx --no-install tsc

# PEER and PEER_7090 are other ways to run a deck, such as a simulator: make bench PEER='simulator {}'
bench: .venv/installed-dev
	$(BIN)/python -m bench.emulator $(if $(PEER),--peer '$(PEER)') $(if $(PEER_7090),--peer-7090 '$(PEER_7090)')
	$(BIN)/python -m bench.any_tree
	$(BIN)/python -m bench.marking
	$(BIN)/python -m bench.optimiser
	$(BIN)/python -m bench.site

clean:
	rm -rf .venv dist node_modules

node_modules/.package-lock.json: package-lock.json
	npm ci --no-audit --no-fund

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	$(BIN)/python -m compileall -q emulator pyport harness
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -e '.[dev]'
	$(BIN)/python -m compileall -q emulator pyport harness
	touch $@ .venv/installed
