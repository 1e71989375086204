package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/rival"
	"pliable/experiments/internal/solve"
	"pliable/experiments/results"
	"pliable/internal/files/store"
	"pliable/internal/number/exact"
)

// byCLP is the built-in algorithm whose answer depends on CLP's version, so that running it again shows nothing.
const byCLP = "rounding"

// The local search of wgmv-local has found other covers before version 3 of the folders.
const localSearch, localSearchSince = "wgmv-local", 3

// attempt checks the row of an algorithm on an instance with a verified certificate.
func (v *verifier) attempt(
	ctx context.Context, in *folder.Instance, a *results.AlgorithmRow, c *certificate.Certificate,
) error {
	name := string(a.Algorithm)
	if !rival.IsName(name) {
		return errors.New("that is not the name of an algorithm")
	}
	if record := v.state.Attempt(in.Key, name); record != nil && record.Row.Status != a.Status {
		return otherRecord(a.Status, record.Row.Status)
	}
	if a.Status != results.Covered {
		return v.withoutCover(ctx, in, a, c)
	}
	links, err := v.cover(ctx, in, a, c)
	if err != nil {
		return err
	}
	repeatable := slices.Contains(rival.Builtin(), name) && name != byCLP
	if name == localSearch && v.manifest.Earliest() < localSearchSince {
		repeatable = false
	}
	v.note(func(t *Tally) {
		t.Covers++
		if !repeatable {
			t.NotRerun++
		}
	})
	if !repeatable {
		return nil
	}
	again, cover, err := rerun(ctx, in, name, c)
	if err == nil && (again.Status != results.Covered || !slices.Equal(cover, links)) {
		err = fmt.Errorf("its cover is not the one that %s finds, which costs %s", name, again.Cost)
	}
	return err
}

// cover returns the links of an algorithm's row, if they are a cover of that cost.
func (v *verifier) cover(ctx context.Context, in *folder.Instance, a *results.AlgorithmRow, c *certificate.Certificate) (
	[]int, error,
) {
	name := folder.CoverName(in.Key, string(a.Algorithm))
	if string(a.Cover) != name {
		return nil, fmt.Errorf("cover is %q, but its own is %s", a.Cover, name)
	}
	text, err := os.ReadFile(filepath.Join(v.dir, name))
	if err != nil {
		return nil, err
	}
	links, err := solve.ParseLinks(text)
	if err != nil {
		return nil, fmt.Errorf("%s is %w", name, err)
	}
	cost, err := v.checker.Cover(ctx, &c.Instance, links)
	if err == nil && exact.Decimal(cost) != string(a.Cost) {
		err = fmt.Errorf("cost is %q, but its cover costs %s", a.Cost, exact.Decimal(cost))
	}
	return links, err
}

// withoutCover accepts only a status that the algorithm can have had on the instance.
func (v *verifier) withoutCover(
	ctx context.Context, in *folder.Instance, a *results.AlgorithmRow, c *certificate.Certificate,
) error {
	name := string(a.Algorithm)
	builtin := slices.Contains(rival.Builtin(), name)
	switch {
	case a.Cost+a.LeastRounded != "" || a.Cover != "":
		return fmt.Errorf("its status is %s, but it has values", a.Status)
	case store.Holds(v.dir, folder.CoverName(in.Key, name)):
		return fmt.Errorf("its status is %s, but the folder holds its cover", a.Status)
	case folder.CutShort(a.Status), a.Status == results.NoCover && !builtin:
		v.note(func(t *Tally) { t.NoCover++ })
		return nil
	case a.Status == results.Skipped && c.Uncovered != nil:
		return nil
	case a.Status == results.Skipped && builtin && name != byCLP: // it says at once if it is for another family
		again, _, err := rerun(ctx, in, name, c)
		if err != nil || again.Status == results.Skipped {
			return err
		}
	}
	return fmt.Errorf("its status is %s, which it cannot have on this instance", a.Status)
}

// rerun runs a built-in algorithm as the run did.
func rerun(ctx context.Context, in *folder.Instance, name string, c *certificate.Certificate) (
	row results.AlgorithmRow, cover []int, err error,
) {
	loaded, err := datasets.FromCertificate(c)
	if err != nil {
		return row, nil, err
	}
	row, cover = solve.BuiltinOn(name, loaded, in.Options.Seed).Run(ctx, loaded.Instance)
	return row, cover, ctx.Err()
}
