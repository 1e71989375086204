package store

import (
	"cmp"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"pliable/internal/files"
)

// A Run is an entry of the RunsFile: when, with what and on what some of a folder's rows were solved.
type Run struct {
	Date      string  `json:"date"` // of its start, in UTC
	Tool      string  `json:"tool_version"`
	Commit    string  `json:"commit"`
	Go        string  `json:"go_version"`
	CLP       string  `json:"clp_version"`
	System    string  `json:"system"`
	Processor string  `json:"processor"`
	Cores     int     `json:"cores,omitempty"`   // those that the process may use; unknown on Slurm
	Jobs      int     `json:"jobs"`              // the workers, or the tasks of the job array
	Pending   int     `json:"pending"`           // the instances that were still to do
	Seconds   float64 `json:"seconds,omitempty"` // unknown unless it has done them all
	Command   string  `json:"command"`
}

// NewRun returns one that starts now, with what is known of this program.
func (m *Manifest) NewRun() Run {
	return Run{
		Date: time.Now().UTC().Format(time.RFC3339), Tool: m.Tool, Commit: commit(), Go: runtime.Version(), CLP: m.CLP,
		System: runtime.GOOS + "/" + runtime.GOARCH, Command: m.Command,
	}
}

// linkedCommit is set by the Makefile, since Go can be told to record no commit.
var linkedCommit string

// commit returns that of Pliable's source. It is empty if the program was not built in
// Pliable's own repository, as when it is a user's program that imports the pipeline.
func commit() string {
	if linkedCommit != "" {
		return linkedCommit
	}
	info, known := debug.ReadBuildInfo()
	if !known || info.Main.Path != "pliable" {
		return ""
	}
	var revision, changes string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changes = "+modified"
		}
	}
	return revision + changes
}

// ReadRuns returns those of some folders, each once, by date. It passes over a file that is
// damaged or is a user's own, since no claim rests on it.
func ReadRuns(folders ...string) (all []Run) {
	for _, folder := range folders {
		var runs []Run
		_ = files.ReadJSON(filepath.Join(folder, RunsFile), &runs)
		for _, run := range runs {
			if run.Go != "" && !slices.Contains(all, run) {
				all = append(all, run)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Run) int {
		// Within one second, the run with more to do came first.
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(b.Pending, a.Pending), cmp.Compare(files.Hash(a), files.Hash(b)))
	})
	return all
}

// WriteRuns replaces those of a folder that was opened for the RunsFile.
// It refuses to replace a damaged file, whose entries [ReadRuns] has passed over.
func WriteRuns(folder string, runs []Run) error {
	path := filepath.Join(folder, RunsFile)
	if err := files.ReadJSONIfAny(path, new([]Run)); err != nil {
		return fmt.Errorf("%w; mend the file, or move it away to begin a new record of runs", err)
	}
	return files.WriteJSON(path, append([]Run{}, runs...))
}
