export PATH := $(PATH):$(HOME)/.cargo/bin
# Going through env makes every version of make search the PATH above.
CARGO := env cargo
TAV := $(CARGO) run --release --locked --quiet --

.PHONY: run test build vscode smt reproduce bench fuzz

run: build ## Prove Tendermint for all sizes, rounds and values.
	$(TAV) verify automata/rounds/tendermint.tav

test: ## Run the tests.
	@scripts/setup test
	$(CARGO) test --locked

build: ## Install what is missing, and build target/release/tav.
	@scripts/setup build
	$(CARGO) build --release --locked

vscode: ## Pack the VS Code extension as target/tav.vsix. It needs Node.js.
	scripts/package-vscode

smt: build ## Write the obligations in smt/ again.
	$(TAV) prove automata/bosco.ta --out smt/bosco --spec Lemma3_0 --spec Lemma3_1 --spec Lemma4_0 --spec Lemma4_1
	$(TAV) prove automata/strb.ta --out smt/strb --spec Unforg

reproduce: build ## Check the claims in paper-notes/. BENCHMARKS=DIR adds the public benchmark files.
	$(CARGO) run --release --locked --quiet --example reproduce -- $(if $(BENCHMARKS),"$(BENCHMARKS)")

bench: build ## Time tav beside other tools. See docs/performance.md for ARGS.
	$(CARGO) bench --locked --bench compare -- $(ARGS)

fuzz: ## Fuzz the .ta reader for ten minutes. It needs cargo-fuzz.
	mkdir -p fuzz/corpus/read_ta
	cp automata/*.ta automata/*/*.ta fuzz/corpus/read_ta
	$(CARGO) fuzz run --sanitizer none read_ta -- -max_total_time=600 -max_len=4096 -timeout=10 -dict=fuzz/ta.dict
