package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// A tester is the compiled tests of a package.
type tester struct {
	dir, binary string
	pattern     string        // of the tests to run
	took        time.Duration // with no mutant
	reaches     string        // the folder that names the mutants that it runs through
}

// try prints the mutants that no test of some packages notices, and counts them.
func try(all []mutant, packagesToTest []string, pattern string) (unnoticed int, err error) {
	scratch, err := os.MkdirTemp("", "mutants")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	testers, err := prepare(scratch, all, packagesToTest, pattern)
	if err != nil {
		return 0, err
	}
	var lock sync.Mutex
	inParallel(len(all), func(i int) {
		if !noticed(all[i], i+1, testers) {
			lock.Lock()
			defer lock.Unlock()
			fmt.Printf("%s:%d: no test notices %s\n", all[i].path, all[i].line, all[i].about)
			unnoticed++
		}
	})
	return unnoticed, nil
}

// noticed runs the tests that reach a mutant, those of its own package first.
func noticed(m mutant, number int, testers []*tester) bool {
	for _, own := range []bool{true, false} {
		for _, t := range testers {
			_, unreached := os.Stat(filepath.Join(t.reaches, strconv.Itoa(number)))
			if own != (t.dir == filepath.Dir(m.path)) || unreached != nil {
				continue
			}
			const slower, besides = 4, 20 * time.Second // a mutant may never end
			if _, err := t.run(slower*t.took+besides, fmt.Sprint("PLIABLE_MUTANT=", number)); err != nil {
				return true
			}
		}
	}
	return false
}

// prepare compiles the tests that depend on the mutants, and runs them with none. It returns the quickest first.
func prepare(scratch string, all []mutant, packagesToTest []string, pattern string) ([]*tester, error) {
	overlay, err := writeOverlay(scratch, sources(all))
	if err != nil {
		return nil, err
	}
	dirs, err := dependents(packagesToTest, all)
	if err != nil {
		return nil, err
	}
	testers, faults := make([]*tester, len(dirs)), make([]error, len(dirs))
	inParallel(len(dirs), func(i int) {
		own := filepath.Join(scratch, strconv.Itoa(i))
		testers[i] = &tester{dir: dirs[i], binary: own + ".test", pattern: pattern, reaches: own}
		faults[i] = testers[i].prepare(overlay)
	})
	slices.SortFunc(testers, func(a, b *tester) int { return cmp.Compare(a.took, b.took) })
	return testers, errors.Join(faults...)
}

func (t *tester) prepare(overlay string) error {
	build := exec.Command("go", "test", "-c", "-vet", "off", "-overlay", overlay, "-o", t.binary, "./"+t.dir)
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", t.dir, err, out)
	}
	if err := os.Mkdir(t.reaches, 0o700); err != nil {
		return err
	}
	start := time.Now()
	if out, err := t.run(time.Hour, "PLIABLE_MUTANT_LOG="+t.reaches); err != nil {
		return fmt.Errorf("the tests of %s fail with no mutant: %w\n%s", t.dir, err, out)
	}
	t.took = time.Since(start)
	return nil
}

func (t *tester) run(patience time.Duration, variable string) (output []byte, err error) {
	const capped = `ulimit -d 4000000; exec "$@"` // in KiB; a mutant may take all the memory
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	temporary, err := os.MkdirTemp(filepath.Dir(t.binary), "") // for what a killed test leaves
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(temporary) }()
	command := exec.CommandContext(ctx, "sh", "-c", capped, "sh", t.binary, "-test.run", t.pattern, "-test.failfast")
	command.Dir, command.Env = t.dir, append(os.Environ(), variable, "TMPDIR="+temporary, "RAPID_NOFAILFILE=true")
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	command.WaitDelay = time.Second
	return command.CombinedOutput()
}

func writeOverlay(scratch string, texts map[string]string) (path string, err error) {
	replace := map[string]string{}
	for source, text := range texts {
		replace[source] = filepath.Join(scratch, strings.ReplaceAll(source, "/", "-"))
		err = errors.Join(err, os.WriteFile(replace[source], []byte(text), 0o600))
	}
	path = filepath.Join(scratch, "overlay.json")
	text, _ := json.Marshal(map[string]any{"Replace": replace}) // a map of strings always encodes
	return path, errors.Join(err, os.WriteFile(path, text, 0o600))
}

// dependents returns the folders of those packages whose tests are linked with a mutant.
func dependents(patterns []string, all []mutant) (dirs []string, err error) {
	arguments := append([]string{"list", "-test", "-f", "{{.ImportPath}} {{.Deps}}"}, patterns...)
	listing, err := exec.Command("go", arguments...).Output()
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(strings.NewReplacer("[", " ", "]", " ").Replace(line))
		tested, isTest := strings.CutSuffix(fields[0], ".test")
		if isTest && slices.ContainsFunc(all, func(m mutant) bool { return slices.Contains(fields, m.PkgPath) }) {
			dirs = append(dirs, strings.TrimPrefix(tested, "pliable/"))
		}
	}
	return dirs, err
}

func inParallel(count int, do func(i int)) {
	var next atomic.Int64
	var all sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		all.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				do(i)
			}
		})
	}
	all.Wait()
}
