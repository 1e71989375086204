package folder

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/rival"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/exact"
	"pliable/internal/store"
	"pliable/internal/words"
)

// VerifyFile checks a certificate, and returns it with the row that it proves.
func VerifyFile(ctx context.Context, path string, checker certificate.Checker) (v certificate.Verified, row results.Row, err error) {
	if v, err = checker.File(ctx, path); err != nil {
		return v, row, err
	}
	row.Instance, row.Family = results.Text(v.Instance.Name), results.Text(v.Instance.Family.Kind)
	if err := row.Fill(v.Certificate); err != nil {
		return v, row, fmt.Errorf("%s: %w", path, err)
	}
	return v, row, nil
}

// A Tally says what a folder's check has found.
type Tally struct {
	Proved      int // rows that match their certificates
	NotReplayed int // those of them on which WGMV was not replayed
	NotRebuilt  int // those whose input files are not at hand
	Unproved    int // rows that a limit or an error ended, without a certificate
	Covers      int // of other algorithms
}

type verifier struct {
	Tally
	lock      sync.Mutex
	dir       string
	manifest  *store.Manifest
	checker   certificate.Checker
	certified map[string]bool   // the keys that certificates in the folder are named after
	files     map[string]string // the input files that are at hand, by their names in the plan
}

// Verify holds a folder to its plan, each row to its job and its certificate, and the summaries to the rows.
func Verify(ctx context.Context, dir string, checker certificate.Checker, progress func(done, total int)) (Tally, error) {
	m, all, err := read(dir)
	if err != nil {
		return Tally{}, err
	}
	v := &verifier{dir: dir, manifest: m, checker: checker, certified: map[string]bool{}, files: map[string]string{}}
	stored, _ := os.ReadDir(filepath.Join(dir, "certificates")) // rows that need one will miss it
	for _, file := range stored {
		for word := range strings.SplitSeq(strings.TrimSuffix(file.Name(), ".json.gz"), "-") {
			v.certified[word] = true
		}
	}
	for path, sum := range m.Inputs {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if now, _ := store.Checksum(path); now == sum {
				v.files[filepath.Base(path)+" "+sum] = path
			}
		}
	}
	rows := make([]results.Row, len(all))
	err = InParallel(ctx, len(all), progress, func(i int) error {
		rows[i] = all[i].Row
		if err := v.instance(ctx, &all[i]); err != nil {
			return fmt.Errorf("results.csv: row %d (%s): %w", i+1, words.Printable(rows[i].Label()), err)
		}
		return nil
	})
	if ctx.Err() != nil {
		return v.Tally, err
	}
	summaries, unmade := summaryFiles(rows, m.Version)
	for _, file := range summaries {
		if stored, unread := os.ReadFile(filepath.Join(dir, file.name)); unread != nil || !bytes.Equal(stored, file.data) {
			err = errors.Join(err, fmt.Errorf("%s is missing or is not the summary of results.csv", file.name))
		}
	}
	return v.Tally, errors.Join(err, unmade)
}

func (v *verifier) count(tally *int, counts bool) {
	v.lock.Lock()
	defer v.lock.Unlock()
	if counts {
		*tally++
	}
}

func (v *verifier) instance(ctx context.Context, in *Instance) error {
	row, blank := in.Row, in.Blank()
	want := row
	want.Dataset, want.Instance, want.Seed, want.Ties = blank.Dataset, blank.Instance, blank.Seed, blank.Ties
	want.Family, want.CostModel = cmp.Or(blank.Family, row.Family), cmp.Or(blank.CostModel, row.CostModel)
	if err := difference(row, want, "the plan"); err != nil {
		return err
	} else if !belongs(v.dir, in.Key, row) && row.Certificate != "" {
		return errors.New("its certificate is that of another job")
	} else if row.Certificate == "" {
		v.count(&v.Unproved, true)
		return v.uncertified(in)
	} else if !filepath.IsLocal(string(row.Certificate)) {
		return errors.New("it names no certificate in the folder")
	}
	proof, named, err := VerifyFile(ctx, filepath.Join(v.dir, string(row.Certificate)), v.checker)
	if err != nil {
		return err
	}
	want.Instance, want.Family = named.Instance, named.Family
	if w := proof.WGMV; w != nil && (w.Ties != in.Ties || w.Ties == "" && len(w.Order) > 0) {
		return errors.New("the certificate breaks ties in another way than the row says")
	}
	breach := want.Fill(proof.Certificate)
	if err := cmp.Or(difference(row, want, "the certificate"), status(row, proof.Certificate), breach, v.rebuild(ctx, in, proof.Certificate)); err != nil {
		return err
	}
	v.count(&v.Proved, true)
	v.count(&v.NotReplayed, proof.WGMV != nil && !proof.Replayed)
	for _, a := range in.Attempts {
		if err := v.cover(ctx, a, &proof.Instance); err != nil {
			return fmt.Errorf("%s: %s: %w", store.AlgorithmsFile, words.Printable(a.Algorithm), err)
		}
	}
	return nil
}

func cutShort(s results.Status) bool {
	return s == results.TimeLimit || s == results.MemoryLimit || s == results.Error
}

// uncertified accepts a row without a proof only as the record of a failure.
func (v *verifier) uncertified(in *Instance) error {
	switch row := in.Row; {
	case !cutShort(row.Status):
		return fmt.Errorf("its status is %s, but it has no certificate", row.Status)
	case !belongs(v.dir, in.Key, row):
		return fmt.Errorf("its status is %s, but its record in state/ does not say so", row.Status)
	case v.certified[in.Key[:12]]:
		return fmt.Errorf("its status is %s, but the folder holds a certificate for it", row.Status)
	case row.ILPOpt+row.Ratio+row.IntegralityGap != "" || v.manifest.Version > 1 && row != Unproved(row) ||
		slices.ContainsFunc(in.Attempts, func(a results.AlgorithmRow) bool { return a.Cost != "" }):
		return errors.New("it has values, but no certificate")
	}
	return nil
}

func status(row results.Row, c *certificate.Certificate) error {
	var proved results.Status
	switch {
	case c.Uncovered != nil:
		proved = results.Infeasible
	case c.WGMV != nil && len(c.WGMV.Cover) == 0:
		proved = results.Trivial
	case row.ILPOpt != "":
		proved = results.Optimal
	case cutShort(row.Status) || row.Status == results.Approximate && c.WGMV != nil:
		return nil
	}
	if row.Status != proved {
		return fmt.Errorf("the certificate does not give the status %s", row.Status)
	}
	return nil
}

// rebuild makes the job's instance again, if its files are at hand, and holds the certificate to it.
func (v *verifier) rebuild(ctx context.Context, in *Instance, c *certificate.Certificate) error {
	j, atHand := in.Job, true
	for _, name := range []*string{&j.Source, &j.Options.Links, &j.Options.Pairs} {
		if at := strings.LastIndexByte(*name, ' '); at >= 0 && !datasets.IsGenerator(*name) {
			base, sum := (*name)[:at], (*name)[at:]
			file, graph, _ := strings.Cut(base, "#")
			if path := v.files[base+sum]; path != "" {
				*name = path
			} else {
				*name, atHand = v.files[file+sum]+"#"+graph, atHand && v.files[file+sum] != ""
			}
		}
	}
	// Readers have been corrected since version 1, so its files may now give another instance.
	if !atHand || v.manifest.Version == 1 && len(j.Files()) > 0 {
		v.count(&v.NotRebuilt, true)
		return cmp.Or(planned(in), classified(ctx, v.dir, in))
	}
	loaded, err := datasets.Load(ctx, j.Source, j.Options)
	if err != nil {
		return err
	}
	want := in.Row
	want.CostModel, want.LinkModel = results.Text(loaded.CostModel), results.Text(loaded.LinkModel)
	if again := experiments.Statement(ctx, loaded.Instance); again.Checksum() != c.Checksum {
		return errors.New("the certificate is not about the instance that the plan describes")
	}
	if w := c.WGMV; w != nil && in.Ties != "" {
		if again, err := j.TiesOf(loaded).Solve(ctx, loaded.Instance); err != nil || !slices.Equal(again.Cover, w.Cover) {
			return fmt.Errorf("the certificate's order of links is not that of the rule %s", in.Ties)
		}
	}
	return cmp.Or(difference(in.Row, want, "the plan"), classified(ctx, v.dir, in))
}

// planned checks what the plan says of an instance whose files are not at hand.
func planned(in *Instance) error {
	row, o := in.Row, in.Options
	k, wanted := row.K, strings.TrimPrefix(o.K, "+")
	if wanted != o.K {
		k = row.Excess()
	}
	models := []string{"distance", "uniform:1-100", "given"}
	links, _, _ := strings.Cut(o.Links, " ")
	switch {
	case row.Family == certificate.SmallCuts && k != "" && wanted != "" && row.Status != results.Trivial && math.Abs(k.Float()/results.Number(wanted).Float()-1) > 1e-6:
		return fmt.Errorf("k is %s, but the plan gives %s", row.K, o.K)
	case o.Costs == "" && !slices.Contains(models, string(row.CostModel)):
		return fmt.Errorf("cost_model is %q, but the plan gives none", row.CostModel)
	case o.Links == "" && row.LinkModel != "all" && row.LinkModel != "given" || !strings.HasPrefix(string(row.LinkModel), links):
		return fmt.Errorf("link_model is %q, but the plan gives %q", row.LinkModel, links)
	}
	return nil
}

// classified decides the family's class again, if a cell rests on it.
func classified(ctx context.Context, dir string, in *Instance) error {
	row := in.Row
	byClass := (row.Family == certificate.Explicit || row.Family == certificate.Flexible) && row.BoundBest+row.BoundBeta != ""
	if !byClass && row.BetaLeast == "" {
		return nil
	}
	loaded, err := datasets.Load(ctx, filepath.Join(dir, string(row.Certificate)), datasets.Options{})
	if err != nil {
		return err
	}
	again, err := experiments.Compare(ctx, loaded.Instance, experiments.Options{StopAfter: "wgmv", LeastBeta: true})
	if err != nil {
		return err
	}
	want := row
	if want.BetaLeast = again.Row.BetaLeast; row.BetaLeast == "" {
		want.BetaLeast = ""
	}
	if byClass && row.BoundBeta != "" {
		want.BoundBeta = again.Row.BoundBeta
	}
	if byClass && !(row.BoundBest.Float() >= again.Row.BoundBest.Float()) { // a weaker bound holds too
		want.BoundBest = again.Row.BoundBest
	}
	return difference(row, want, "the family's class")
}

func (v *verifier) cover(ctx context.Context, a results.AlgorithmRow, in *certificate.Instance) error {
	if a.Status != results.Covered {
		if a.Cost+a.LeastRounded != "" {
			return fmt.Errorf("its status is %s, but it has values", a.Status)
		}
		return nil
	} else if !filepath.IsLocal(string(a.Cover)) {
		return errors.New("it names no cover in the folder")
	}
	text, err := os.ReadFile(filepath.Join(v.dir, string(a.Cover)))
	if err != nil {
		return err
	}
	links, err := rival.ParseLinks(text)
	if err != nil {
		return fmt.Errorf("%s is %w", a.Cover, err)
	}
	cost, err := v.checker.Cover(ctx, in, links)
	if err == nil && exact.Decimal(cost) != string(a.Cost) {
		err = fmt.Errorf("cost is %q, but its cover costs %s", a.Cost, exact.Decimal(cost))
	}
	v.count(&v.Covers, true)
	return err
}
