package folder

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/rival"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/pool"
	"pliable/internal/files/store"
)

// A Merger joins finished runs. The order in which they are given does not matter.
type Merger struct {
	Manifest store.Manifest // of the merged folder
	Repeated int            // the rows that were about the instance of another folder's row
	Renamed  []string       // the new names of programs that shared one

	merged   []merged
	programs pool.Programs
}

// An origin is a row of one of the folders.
type origin struct {
	Instance
	dir    string
	limits Limits
}

// A merged instance has the row that got furthest, and the best attempt of each algorithm.
type merged struct {
	origin
	attempts map[string]attemptOrigin // by the algorithm's name in the merged folder
}

type attemptOrigin struct {
	*origin
	results.AlgorithmRow
}

// NewMerger reads the folders. An instance that several have counts once.
func NewMerger(dirs []string) (*Merger, error) {
	m := &Merger{programs: pool.Programs{}, Manifest: store.Manifest{
		Format: store.Results, Name: "merged", Inputs: map[string]string{}, Programs: map[string]string{},
	}}
	var origins []origin
	var members []pool.Member
	for _, dir := range pool.Order(dirs) {
		manifest, all, err := read(dir)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", dir, err)
		}
		m.note(dir, manifest)
		limits := limitsOf(manifest)
		for _, in := range all {
			member, err := in.member(dir)
			if err != nil {
				return nil, err
			}
			origins = append(origins, origin{Instance: in, dir: dir, limits: limits})
			members = append(members, member)
		}
	}
	groups, err := pool.Join(members, func(a, b int) bool { return origins[a].Row.IsFurther(&origins[b].Row) })
	if err != nil {
		return nil, err
	}
	for _, group := range groups {
		if err := m.add(origins, group); err != nil {
			return nil, err
		}
	}
	m.Repeated = len(origins) - len(groups)
	m.Manifest.Identity = job.Identity(m.Plan())
	return m, nil
}

// note takes what a folder's manifest says of its inputs and its programs.
func (m *Merger) note(dir string, manifest *store.Manifest) {
	maps.Copy(m.Manifest.Inputs, manifest.Inputs)
	m.programs[dir] = manifest.Fingerprints(dir)
	if manifest.Earliest() < store.Version {
		m.Manifest.BegunBy = min(manifest.Earliest(), cmp.Or(m.Manifest.BegunBy, store.Version))
	}
	if manifest.ReadEarlier() {
		m.Manifest.ReadBy = min(manifest.Readers(), cmp.Or(m.Manifest.ReadBy, store.Version))
	}
}

// member brings the row up to this version, and says what it is about. Its content has the
// certificate's checksum in it, since covers can be pooled only where links have the same numbers.
func (in *Instance) member(dir string) (pool.Member, error) {
	member := pool.Member{Folder: dir, Label: in.Row.Label(), Key: in.Key}
	if in.Row.Certificate == "" {
		in.Row = job.Unproved(in.Row)
		in.Label(&in.Row, nil)
		return member, nil
	}
	proof, err := readCertificate(dir, &in.Row)
	if err != nil {
		return member, err
	}
	in.Complete(&in.Row, proof)
	member.Reading, member.Content = proof.Checksum, in.Row.Identity()+" "+proof.Checksum
	return member, nil
}

// add makes one instance of a group of rows, of which the first got furthest.
func (m *Merger) add(origins []origin, group []int) error {
	one := merged{origin: origins[group[0]], attempts: map[string]attemptOrigin{}}
	for _, i := range group {
		from := &origins[i]
		for _, a := range from.Attempts {
			given := string(a.Algorithm)
			name := m.programs.Name(from.dir, given)
			if !rival.IsName(name) {
				return fmt.Errorf("%s: %q is not the name of an algorithm", from.dir, name)
			}
			if fingerprint, isProgram := m.programs[from.dir][given]; isProgram {
				m.Manifest.Programs[name] = fingerprint
			}
			if name != given && !slices.Contains(m.Renamed, name) {
				m.Renamed = append(m.Renamed, name)
			}
			if best, seen := one.attempts[name]; !seen || a.IsFurther(&best.AlgorithmRow) {
				one.attempts[name] = attemptOrigin{from, a}
			}
		}
	}
	one.Algorithms = slices.Sorted(maps.Keys(one.attempts))
	m.merged = append(m.merged, one)
	return nil
}

// Plan returns the jobs of the merged rows.
func (m *Merger) Plan() (plan []job.Entry) {
	for _, in := range m.merged {
		plan = append(plan, in.Entry)
	}
	return plan
}

// Fits reports why the merge cannot replace what a folder holds: that must be no more than it has itself.
func (m *Merger) Fits(dir string, old *store.Manifest) error {
	if old.Identity != m.Manifest.Identity {
		return errors.New("they are other rows than those of this merge; add it to the folders to merge")
	}
	rows, _ := results.Read(dir) // a merge that was interrupted has none
	for i := range min(len(rows), len(m.merged)) {
		if rows[i].IsFurther(&m.merged[i].Row) {
			return fmt.Errorf("it has proved more about %s; add it to the folders to merge", describe(&rows[i]))
		}
	}
	return nil
}

// Write fills an open folder, and returns its rows.
func (m *Merger) Write(dir string) ([]results.Row, error) {
	if err := WritePlan(dir, m.Plan()); err != nil {
		return nil, err
	}
	all := make([]Instance, len(m.merged))
	for i := range m.merged {
		var err error
		all[i], err = m.copyInstance(dir, &m.merged[i])
		if err != nil {
			return nil, err
		}
	}
	rows, _, err := Write(dir, all)
	return rows, err
}

// copyInstance stores an instance's certificate, covers and records in the merged folder.
func (m *Merger) copyInstance(dir string, one *merged) (Instance, error) {
	in := Instance{Entry: one.Entry, Row: one.Row, Timing: one.Timing}
	var err error
	in.Row.Certificate, err = copyFile(one.dir, in.Row.Certificate, dir,
		path.Join("certificates", path.Base(string(in.Row.Certificate))))
	if err != nil {
		return in, err
	}
	record := cmp.Or(ReadRecord(one.dir, in.Key), &Record{Timing: in.Timing, Limits: one.limits})
	record.Row = in.Row
	if err := Store(dir, RecordName(in.Key), record); err != nil {
		return in, err
	}
	for _, name := range in.Algorithms {
		from := one.attempts[name]
		a := cmp.Or(ReadAttempt(from.dir, from.Key, string(from.Algorithm)), &Attempt{Limits: from.limits})
		a.Row, a.Fingerprint = from.AlgorithmRow, fingerprintOf(m.Manifest.Programs, name)
		a.Row.Algorithm = results.Text(name)
		a.Row.Cover, err = copyFile(from.dir, a.Row.Cover, dir, CoverName(in.Key, name))
		if err != nil {
			return in, err
		}
		if err := Store(dir, RecordName(in.Key, name), a); err != nil {
			return in, err
		}
		in.Attempts = append(in.Attempts, a.Row)
	}
	return in, nil
}

// copyFile copies the file that a cell names, if it names one, and returns the cell for the copy.
func copyFile(fromDir string, cell results.Text, toDir, name string) (results.Text, error) {
	if cell == "" {
		return "", nil
	}
	if !filepath.IsLocal(string(cell)) {
		return "", fmt.Errorf("%s: %q is outside the folder", fromDir, cell)
	}
	data, err := os.ReadFile(filepath.Join(fromDir, string(cell)))
	if err != nil {
		return "", err
	}
	if err := store.Enter(toDir, name); err != nil {
		return "", err
	}
	return results.Text(name), files.WriteBytes(filepath.Join(toDir, name), data)
}
