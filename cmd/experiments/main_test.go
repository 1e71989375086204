package main

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"pliable/experiments/results"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"experiments": main}) }

func TestScripts(t *testing.T) {
	t.Parallel()
	runScripts(t, "testdata")
}

// runScripts runs the .txtar files of a folder. There, "exits N COMMAND" demands an exit status.
func runScripts(t *testing.T, dir string) {
	passMutant := func(env *testscript.Env) error { // see scripts/mutants
		for _, name := range []string{"PLIABLE_MUTANT", "PLIABLE_MUTANT_LOG"} {
			env.Setenv(name, os.Getenv(name))
		}
		return nil
	}
	testscript.Run(t, testscript.Params{Dir: dir, Setup: passMutant, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if err := ts.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
				ts.Fatalf("got %v, want exit status %s", err, args[0])
			}
		},
	}})
}

// must runs a program and returns its output.
func must(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", program, args, err, out, &stderr)
	}
	return string(out)
}

func put(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func rowsOf(t *testing.T, folder string) []results.Row {
	t.Helper()
	rows, err := results.Read(folder)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// await waits for a condition. Its limit only ends a test that would hang.
func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for start := time.Now(); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > 3*time.Minute {
			t.Fatalf("still waiting until %s", what)
		}
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	t.Parallel()
	for _, command := range []string{"run", "solve", "export", "verify", "report", "analyze", "hunt", "list", "table"} {
		if help := must(t, "experiments", command, "--help"); !strings.Contains(help, "Examples:\n  experiments "+command) {
			t.Errorf("%s --help has no example", command)
		}
	}
}
