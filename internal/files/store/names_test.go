package store

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestSlug(t *testing.T) {
	for name, want := range map[string]string{
		"/09:@AZ[`az{é": "09-AZ-az", strings.Repeat("x", 70): strings.Repeat("x", 60),
	} {
		if got := Slug(name); got != want {
			t.Errorf("%q gives %q", name, got)
		}
	}
}

func TestAFileOfTheUsersIsNotTakenForAnEarlierVersions(t *testing.T) {
	const algorithms, effects = "x,algorithm,status,cost,ratio,least_rounded,", "x,verdict,from,to,difference,"
	for _, c := range []struct {
		version             int
		algorithms, effects string
		ours                string
	}{
		{1, algorithms, effects, ""}, {2, "mine", effects, "plan.json"},
		{2, algorithms, effects, "algorithms.csv plan.json"}, {3, "mine", "mine", "plan.json"},
		{3, "mine", effects, "effects.csv plan.json"},
	} {
		folder := t.TempDir()
		fill(t, folder, map[string]string{
			manifestFile:   fmt.Sprintf(`{"format": %q, "version": %d}`, Results, c.version),
			AlgorithmsFile: c.algorithms, EffectsFile: c.effects, PlanFile: "[]",
			"tables/effects.md": "mine", "state/0123456789abcdef0123.json": "{}",
		})
		names, err := recognise(folder)
		if slices.Sort(names); err != nil || strings.Join(names, " ") != c.ours {
			t.Errorf("%+v gives %v and %v", c, names, err)
		}
	}
}

func TestOthersAreTheVisibleFilesThatTheLedgerLacks(t *testing.T) {
	folder := t.TempDir()
	fill(t, folder, map[string]string{
		LedgerFile: "# a.csv\nb.csv\n", manifestFile: "", "a.csv": "", "b.csv": "", ".hidden": "", ".git/x": "", "sub/c": "",
	})
	ledger, err := ReadLedger(folder)
	if got := ledger.Others(); err != nil || !slices.Equal(got, []string{"a.csv", "sub/c"}) {
		t.Error(got, err)
	}
}
