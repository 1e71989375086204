PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
PYTHON ?= python3
BINARY := bin/experiments
STAMP = -X pliable/internal/files/store.linkedCommit=$(shell git describe --always --abbrev=40 --exclude "*" --dirty=+modified 2>/dev/null)
export CGO_ENABLED := 1

.PHONY: run build clp test bench mutants fuzz install dist clean

run: build ## run the main suite; ARGS are passed on
	$(BINARY) run small-cuts $(ARGS)

build: clp ## build bin/experiments
	go build -trimpath -ldflags "$(STAMP) -extldflags '$$(scripts/static-clp bin/archives)'" -o $(BINARY) ./cmd/experiments

clp:
	@{ pkg-config --exists clp && command -v "$$(go env CC)"; } >/dev/null 2>&1 || \
		scripts/need gcc libc6-dev pkg-config coinor-libclp-dev libblas-dev

test: build ## run the tests of the Go code and of the Python package
	go test ./...
	scripts/test-python

bench: build ## time solve against the scip, highs and cbc on the PATH; DATA is a folder of networks, K their k
	$(PYTHON) bench/peers.py $(BINARY) $(if $(DATA),--data '$(DATA)') $(if $(K),--k '$(K)')

mutants: clp ## list the checker's refusals and the swapped operators that no test notices; ARGS choose the sample
	go run ./scripts/mutants -refusals
	go run ./scripts/mutants $(ARGS)

fuzz: clp ## fuzz the readers, the suite files and the checker for a minute each
	for package in datasets experiments/internal/suite certificate; do go test ./$$package -run '^$$' -fuzz . -fuzztime 1m -fuzzminimizetime 50x || exit; done

install: build ## install the command and its shell completion under PREFIX
	scripts/install $(BINARY) '$(DESTDIR)$(PREFIX)'
	@echo 'Installed $(DESTDIR)$(PREFIX)/bin/experiments'

dist: clp ## build a Debian package in dist/, which takes CLP from Debian's own package
	@scripts/need dpkg-dev
	go build -trimpath -ldflags "$(STAMP)" -o bin/packaged/experiments ./cmd/experiments
	scripts/deb bin/packaged/experiments dist

clean: ## remove what build and dist have made
	rm -rf bin dist
