package store

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pliable/internal/files"
)

func fill(t *testing.T, folder string, texts map[string]string) {
	t.Helper()
	for name, text := range texts {
		if err := files.WriteBytes(filepath.Join(folder, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
}

func open(folder string, m Manifest, o Opening) error {
	m.Format, m.Version = Results, Version
	unlock, err := m.Open(folder, o)
	if err == nil {
		unlock()
	}
	return err
}

func TestOpenGuardsAFolderAndOverwritesOnlyItsOwnFiles(t *testing.T) {
	folder, own := t.TempDir(), Opening{Writes: []string{ResultsFile, "tables/ours.tex"}}
	if err := open(folder, Manifest{Identity: "a"}, own); err != nil {
		t.Fatal(err)
	}
	users := map[string]string{"links.csv": "", "tables/mine.tex": "", "state/notes.json": "", ".mine.csv1234567": ""}
	fill(t, folder, users)
	fill(t, folder, map[string]string{ResultsFile: "", "tables/ours.tex": "", "tables/.ours.tex1234567": "a draft"})
	input := map[string]string{filepath.Join(folder, "tables", "..", ResultsFile): ""}
	for want, err := range map[string]error{
		"holds the results": open(folder, Manifest{Identity: "b"}, own),
		"in the way":        open(folder, Manifest{}, Opening{Overwrite: true, Writes: []string{"links.csv"}}),
		"command reads":     open(folder, Manifest{Inputs: input}, Opening{Overwrite: true}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) || !Holds(folder, ResultsFile) {
			t.Errorf("got %v, want %q and no change", err, want)
		}
	}
	if err := open(folder, Manifest{Identity: "b"}, Opening{Overwrite: true}); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{ResultsFile, "tables/ours.tex", "tables/.ours.tex1234567"} {
		if Holds(folder, name) {
			t.Errorf("%s is left", name)
		}
	}
	for name := range users {
		if !Holds(folder, name) {
			t.Errorf("%s is gone", name)
		}
	}
}

func TestALedgerLeadsToNoFileOutsideItsFolder(t *testing.T) {
	outside := t.TempDir()
	folder := filepath.Join(outside, "results")
	fill(t, outside, map[string]string{"thesis.tex": "", "results/" + LedgerFile: "../thesis.tex\nlink/thesis.tex\n"})
	if err := os.Symlink(outside, filepath.Join(folder, "link")); err != nil {
		t.Fatal(err)
	}
	if err := open(folder, Manifest{}, Opening{Overwrite: true}); err != nil || !Holds(outside, "thesis.tex") {
		t.Errorf("got %v", err)
	}
}

func TestTheFilesOfEarlierVersionsAreRecognised(t *testing.T) {
	const key = "0123456789abcdef0123"
	ours := map[string]string{
		ResultsFile:                           "status,certificate\noptimal,certificates/a-0123456789ab.json.gz\n",
		"certificates/a-0123456789ab.json.gz": "",
		"state/" + key + ".json":              `{"Row": {"Status": "optimal", "Certificate": "certificates/b.json.gz"}}`,
		"certificates/b.json.gz":              "",
		"ratio_by_k.csv":                      "dataset,k,count,solved,unsolved,trivial,infeasible,ratio_mean\n",
		"figures/ratio_by_k.svg":              "",
		"tables/instances.tex":                "",
		"tables/instances.md":                 "",
	}
	users := map[string]string{
		AlgorithmsFile: "name,paper\n", PlanFile: "{}", "ratio_by_n.csv": "n,count,mean\n", ReportFile: "<p>Mine",
		"figures/ratio_by_n.pdf": "", "tables/mine.tex": "", "tables/mine.md": "", "state/notes.json": "{}",
		"certificates/copy-of-a-0123456789ab.json.gz": "",
	}
	folder := t.TempDir()
	fill(t, folder, ours)
	fill(t, folder, users)
	fill(t, folder, map[string]string{manifestFile: `{"format": "pliable-results", "version": 1}`})
	ledger, err := ReadLedger(folder)
	if err != nil {
		t.Fatal(err)
	}
	if got := ledger.Others(); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(maps.Keys(users))) {
		t.Errorf("the user's files are taken to be %q", got)
	}
}

func TestAFolderThatIsHeldIsNotOpened(t *testing.T) {
	folder := t.TempDir()
	Hold(folder)()
	if err := open(folder, Manifest{}, Opening{}); err != nil {
		t.Fatal(err)
	}
	release := Hold(folder)
	refusal := open(folder, Manifest{}, Opening{})
	release()
	if err := open(folder, Manifest{}, Opening{}); refusal == nil || err != nil {
		t.Errorf("got %v, and then %v", refusal, err)
	}
}
