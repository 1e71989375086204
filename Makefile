PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
PYTHON ?= /usr/bin/python3
BINARY := bin/experiments
export CGO_ENABLED := 1

.PHONY: run build clp test bench fuzz install dist clean

run: build ## run the main suite; ARGS are passed on
	$(BINARY) run small-cuts $(ARGS)

build: clp ## build bin/experiments
	go build -trimpath -o $(BINARY) ./cmd/experiments

clp:
	@{ pkg-config --exists clp && command -v "$$(go env CC)"; } >/dev/null 2>&1 || \
		scripts/need gcc libc6-dev pkg-config coinor-libclp-dev

test: clp ## run the tests
	go test ./...

bench: build ## time solve against HiGHS and CBC, on small dense and large sparse instances; DATA is a folder of networks, K their k
	@{ command -v cbc && $(PYTHON) -c 'from scipy.optimize import milp'; } >/dev/null 2>&1 || \
		scripts/need coinor-cbc python3-scipy
	$(PYTHON) bench/peers.py $(BINARY) $(if $(DATA),--data '$(DATA)') $(if $(K),--k '$(K)')

fuzz: clp ## fuzz the readers, the suite files and the checker for a minute each
	for package in datasets cmd/experiments/internal/suite certificate; do go test ./$$package -run '^$$' -fuzz . -fuzztime 1m -fuzzminimizetime 50x || exit; done

install: build ## install the command and its shell completion under PREFIX
	scripts/install $(BINARY) '$(DESTDIR)$(PREFIX)'
	@echo 'Installed $(DESTDIR)$(PREFIX)/bin/experiments'

dist: build ## build a Debian package in dist/
	@scripts/need dpkg-dev
	scripts/deb $(BINARY) dist

clean: ## remove what build and dist have made
	rm -rf bin dist
