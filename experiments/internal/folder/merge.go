package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"pliable/experiments/internal/job"
	"pliable/experiments/internal/rival"
	"pliable/experiments/results"
	"pliable/internal/files/store"
)

// A Merger writes a pool as a folder of its own.
type Merger struct {
	*Pool
	Manifest store.Manifest // of the merged folder

	states map[*Stored]*State
}

// NewMerger reads the folders, which must be finished runs or merges.
func NewMerger(ctx context.Context, dirs ...string) (*Merger, error) {
	p, err := newPool(ctx, dirs, true)
	if err != nil {
		return nil, err
	}
	m := &Merger{Pool: p, states: map[*Stored]*State{}, Manifest: store.Manifest{
		Format: store.Results, Name: "merged", Inputs: map[string]string{}, Programs: p.programs,
	}}
	for _, s := range p.folders {
		if err := cmp.Or(s.Unplanned, s.checkFiles()); err != nil {
			return nil, fmt.Errorf("%s: %w", s.Dir, err)
		}
		m.inherit(s.Manifest)
		m.states[s] = ReadState(s.Dir)
	}
	m.Manifest.Identity = job.Identity(m.Plan())
	return m, nil
}

// checkFiles reports a certificate or a cover that cannot be copied, before anything is written.
func (s *Stored) checkFiles() error {
	for _, in := range s.Instances {
		named := []results.Text{in.Row.Certificate}
		for _, a := range in.Attempts {
			if !rival.IsName(string(a.Algorithm)) {
				return fmt.Errorf("%q is not the name of an algorithm", a.Algorithm)
			}
			named = append(named, a.Cover)
		}
		for _, name := range named {
			if name != "" && !filepath.IsLocal(string(name)) {
				return fmt.Errorf("%q is outside the folder", name)
			}
			if !Intact(s.Dir, name) {
				return fmt.Errorf("%s is missing or damaged; repeat the folder's command to make it again", name)
			}
		}
	}
	return nil
}

// inherit takes what a folder's manifest says of its inputs, and of the versions that made its rows.
func (m *Merger) inherit(from *store.Manifest) {
	maps.Copy(m.Manifest.Inputs, from.Inputs)
	if from.Earliest() < store.Version {
		m.Manifest.BegunBy = min(from.Earliest(), cmp.Or(m.Manifest.BegunBy, store.Version))
	}
	if from.ReadEarlier() {
		m.Manifest.ReadBy = min(from.Readers(), cmp.Or(m.Manifest.ReadBy, store.Version))
	}
}

// Reads returns the files that the merge copies, or has its rows from.
func (m *Merger) Reads() (paths []string) {
	for _, s := range m.folders {
		paths = append(paths, filepath.Join(s.Dir, store.ResultsFile))
		for i := range s.Instances {
			for _, name := range s.Instances[i].files() {
				paths = append(paths, filepath.Join(s.Dir, name))
			}
		}
	}
	return paths
}

// Plan returns the jobs of the merged rows.
func (m *Merger) Plan() (plan []job.Entry) {
	for _, in := range m.Instances {
		plan = append(plan, in.Entry)
	}
	return plan
}

// Fits reports why the merge cannot replace what a folder holds: that must be no more than it has itself.
func (m *Merger) Fits(dir string, old *store.Manifest) error {
	if !store.Holds(dir, store.ResultsFile) && old.Identity == m.Manifest.Identity {
		return nil // this merge was interrupted
	}
	held, err := Load(dir)
	if err != nil {
		return err
	}
	merged := map[string]*Instance{}
	for i, in := range m.Instances {
		merged[store.ShortKey(in.Key)] = &m.Instances[i]
	}
	programs := old.Fingerprints(dir)
	for _, in := range held.Instances {
		own := merged[store.ShortKey(in.Key)]
		if own == nil {
			return errors.New("they are other rows than those of this merge; add it to the folders to merge")
		}
		lost := func(a results.AlgorithmRow) bool {
			name := string(a.Algorithm)
			at := slices.Index(own.Algorithms, name)
			return at < 0 || a.IsFurther(&own.Attempts[at]) || programs[name] != m.programs[name]
		}
		if in.Row.IsFurther(&own.Row) || slices.ContainsFunc(in.Attempts, lost) {
			return fmt.Errorf("it has more about %s; add it to the folders to merge", Describe(&in.Row))
		}
	}
	return nil
}

// Write fills an open folder.
func (m *Merger) Write(dir string) ([]results.Row, []results.AlgorithmRow, error) {
	if err := WritePlan(dir, m.Plan()); err != nil {
		return nil, nil, err
	}
	state := ReadState(dir)
	defer state.Abandon()
	for i := range m.Instances {
		if err := m.copyInstance(state, &m.Instances[i], m.origins[i]); err != nil {
			return nil, nil, err
		}
	}
	var dirs []string
	for _, s := range m.folders {
		dirs = append(dirs, s.Dir)
	}
	if err := errors.Join(state.Close(), store.WriteRuns(dir, store.ReadRuns(dirs...))); err != nil {
		return nil, nil, err
	}
	return Write(dir, m.Instances)
}

// copyInstance stores an instance's certificate, covers and records in the merged folder.
func (m *Merger) copyInstance(to *State, in *Instance, from origins) error {
	if in.Row.Certificate == "" {
		in.Row = job.Unproved(in.Row) // version 1 kept values without a proof
	} else {
		name := path.Join("certificates", path.Base(string(in.Row.Certificate)))
		if err := copyFile(from.row.Dir, &in.Row.Certificate, to.dir, name); err != nil {
			return err
		}
	}
	record := m.states[from.row.Stored].Record(in.Key)
	if record == nil {
		record = &Record{Timing: in.Timing, Limits: LimitsOf(from.row.Manifest)}
	}
	record.Row = in.Row
	if err := to.Store(RecordName(in.Key), record); err != nil {
		return err
	}
	for i, name := range in.Algorithms {
		if err := m.copyAttempt(to, &in.Attempts[i], from.attempts[name]); err != nil {
			return err
		}
	}
	return nil
}

func (m *Merger) copyAttempt(to *State, a *results.AlgorithmRow, from origin) error {
	name := string(a.Algorithm)
	if a.Cover != "" {
		if err := copyFile(from.Dir, &a.Cover, to.dir, CoverName(from.Key, name)); err != nil {
			return err
		}
	}
	attempt := m.states[from.Stored].Attempt(from.Key, string(from.attempt.Algorithm))
	if attempt == nil {
		attempt = &Attempt{Limits: LimitsOf(from.Manifest)}
	}
	attempt.Row, attempt.Fingerprint = *a, rival.FingerprintOf(m.programs, name)
	return to.Store(RecordName(from.Key, name), attempt)
}

// copyFile copies the file that a cell names, and makes the cell name the copy.
func copyFile(fromDir string, cell *results.Text, toDir, name string) error {
	data, err := os.ReadFile(filepath.Join(fromDir, string(*cell)))
	if err != nil {
		return err
	}
	*cell = results.Text(name)
	return store.WriteEntered(toDir, name, data)
}
