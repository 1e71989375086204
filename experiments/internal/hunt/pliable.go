package hunt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/families/familyfile"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/primaldual/analysis"
)

// closingTime is what the SAT solver gets for one pattern.
const closingTime = 1500 * time.Millisecond

// close returns a γ-pliable family with a pattern's cores and witness sets, or nil.
func (s *searcher) close(ctx context.Context, l *layout) []family.Set {
	in := &family.Instance{Nodes: make([]string, l.n)}
	var sets []family.Set
	for _, nodes := range slices.Concat(l.core[1:], l.witness[1:]) {
		sets = append(sets, slices.Collect(coreSet(nodes).all))
	}
	for _, e := range l.links {
		in.Links = append(in.Links, family.Link{U: e[0], V: e[1]})
	}
	in.Family = family.NewExplicit(sets)
	ctx, cancel := context.WithTimeout(ctx, closingTime)
	defer cancel()
	sets, answer := analysis.Close(ctx, in, family.Set{}.Complement(len(in.Links)), analysis.Goal{})
	if answer == analysis.Undecided {
		s.Undecided++
	}
	return sets
}

// Pliable searches patterns that need not come from a graph. It writes the best as a family
// file, of as many copies as can be classified, and returns what solving that file gives.
func (a *Atlas) Pliable(ctx context.Context) (*Effort, *experiments.Result, error) {
	a.Cells = []Cell{{}}
	if err := a.searchAll(ctx); err != nil {
		return nil, nil, err
	}
	e, path := a.state[0], filepath.Join(a.Folder, store.FamilyFile)
	const mostNodes, mostSets = 250, 4000
	in := e.Best.instance(ctx, Cell{}, max(1, min(mostNodes/e.Nodes(), mostSets/len(e.Best.Sets))))
	encode := func(w io.Writer) error { return familyfile.Encode(w, in, slices.Collect(in.Family.Sets(ctx))) }
	if err := files.Write(path, encode); err != nil {
		return nil, nil, err
	}
	result, err := solve.Run(ctx, &job.Job{Source: path}, solve.Hooks{})
	switch {
	case err != nil || ctx.Err() != nil:
		return nil, nil, errors.Join(err, ctx.Err())
	case result.Row.Status != results.Optimal || result.Row.BoundBest == "":
		return nil, nil, fmt.Errorf("%s could not be both solved and classified as γ-pliable", path)
	}
	return e, result, errors.Join(result.Certificate.Verify(),
		solve.WriteCertificate(filepath.Join(a.Folder, store.CertificateFile), result))
}
