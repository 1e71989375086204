package rival

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	rivals, err := Parse([]string{"wgmv", "greedy", "greedy", `mine=echo "a b" c`})
	if err != nil || len(rivals) != 2 || !slices.Equal(rivals[1].Command, []string{"echo", "a b", "c"}) {
		t.Errorf("got %v and %v", rivals, err)
	}
	for want, values := range map[string][]string{
		"unknown algorithm": {"best"}, `"greedy" cannot name`: {"greedy=true"}, `"../a" cannot name`: {"../a=true"},
		"not closed": {`a=echo "`}, "cannot run": {"a=./no-such-program"}, "two algorithms": {"a=true", "A=false"},
	} {
		if _, err := Parse(values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", values, err)
		}
	}
}

func TestAFingerprintFollowsTheScriptHoweverItIsFound(t *testing.T) {
	t.Chdir(t.TempDir())
	bin := t.TempDir()
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	onPath := filepath.Join(bin, "my-solver")
	for _, c := range []struct {
		command, file string
		counts        bool
	}{
		{"my-solver", onPath, true},
		{"env A=1 my-solver", onPath, true},
		{"sh -c 'my-solver | cat'", onPath, true},
		{"sh solver.sh", "solver.sh", true},
		{"sh -c 'sh solver.sh'", "solver.sh", true},
		{"echo --script=solver.py", "solver.py", true},
		{"sh -c 'true 2>> log.txt'", "log.txt", false},
	} {
		var prints [2]string
		for i, text := range []string{"old", "new"} {
			mode := os.FileMode(0o600)
			if c.file == onPath {
				mode = 0o700
			}
			if err := os.WriteFile(c.file, []byte(text), mode); err != nil {
				t.Fatal(err)
			}
			r, err := parse("mine=" + c.command)
			if err != nil {
				t.Fatal(err)
			}
			prints[i] = r.Fingerprint()
		}
		if c.counts != (prints[0] != prints[1]) {
			t.Errorf("%s: changing %s gives %s", c.command, c.file, prints)
		}
	}
}
