package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"time"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/worker"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files/store"
	"pliable/internal/number/bounds"
	"pliable/internal/number/exact"
)

// Folder is where an atlas keeps the cell's files.
func (c Cell) Folder() string { return fmt.Sprintf("cells/k%d-lambda%d", c.K, c.Lambda) }

// A find is the best gadget of a cell, to be certified in the Folder of an atlas.
type find struct {
	Folder string
	Cell
	Gadget      gadget
	FromScratch bool // the closed forms are not to be used
}

var certifyTask = worker.Task[find, results.AtlasRow]{Name: "certify", Do: find.inWorker}

func (f find) inWorker(func(results.AtlasRow)) (results.AtlasRow, error) {
	row, err := f.certify(context.Background())
	if err != nil {
		err = fmt.Errorf("k=%d, λ=%d: %w", f.K, f.Lambda, err)
	}
	return row, err
}

// With this many cores, the few that a construction needs besides cost its ratio under 1%.
const wantedCores = 400

// provingTime is well within the default limit of solve.
const provingTime = 20 * time.Second

// certify writes a find as files, solves those as any user would, and checks the
// certificate. If the optimum takes too long to prove, it uses fewer copies.
func (f find) certify(ctx context.Context) (results.AtlasRow, error) {
	dir := f.Cell.Folder()
	row := results.AtlasRow{
		Origin: "searched",
		Graph:  results.Text(path.Join(dir, store.GraphFile)),
		Links:  results.Text(path.Join(dir, store.LinksFile)),
	}
	if f.Gadget.Constructed {
		row.Origin = "constructed"
	}
	build := func(copies int) (*family.Instance, error) { return f.Gadget.instance(ctx, f.Cell, copies), nil }
	cores, drawnCopies := f.Gadget.Pattern.cores(), 1
	limit, name := bounds.Floor(f.K, f.Lambda)
	if value, _ := limit.Float64(); value > f.Gadget.Pattern.ratio() && !f.FromScratch {
		row.Origin, cores, drawnCopies = "constructed", max(2, int(limit.Denom().Int64())), 2
		build = func(units int) (*family.Instance, error) {
			row.Source = results.Text(fmt.Sprintf("%s:m=%d,k=%d,lambda=%d", name, units, f.K, f.Lambda))
			loaded, err := datasets.Load(ctx, string(row.Source), datasets.Options{})
			return cmp.Or(loaded, &datasets.Loaded{}).Instance, err
		}
	}
	small, err := build(drawnCopies)
	if err != nil {
		return row, err
	}
	single, err := experiments.Compare(ctx, small, experiments.Options{})
	if err != nil {
		return row, err
	}
	if err := solve.WriteCertificate(filepath.Join(f.Folder, dir, store.GadgetFile), single); err != nil {
		return row, err
	}
	for copies := (wantedCores-1)/cores + 1; copies > 0; copies /= 2 {
		in, err := build(copies)
		if err != nil {
			return row, err
		}
		proved, err := f.prove(ctx, in, &row)
		if proved || err != nil {
			return row, err
		}
	}
	return row, errors.New("the find could not be certified")
}

// prove writes an instance to the row's files and solves those. If that is done in time, it fills the row.
func (f find) prove(ctx context.Context, in *family.Instance, row *results.AtlasRow) (proved bool, err error) {
	at := func(name results.Text) string { return filepath.Join(f.Folder, string(name)) }
	j := job.Job{Source: at(row.Graph), Options: datasets.Options{K: strconv.FormatInt(f.K, 10), Links: at(row.Links)}}
	if err := writeInstance(in, j.Source, j.Options.Links); err != nil {
		return false, err
	}
	limited, cancel := context.WithTimeout(ctx, provingTime)
	defer cancel()
	result, err := solve.Run(limited, &j, solve.Hooks{})
	switch {
	case err != nil || result.Row.Status == results.TimeLimit:
		return false, err
	case result.Row.Status != results.Optimal:
		return false, fmt.Errorf("%s: %s", result.Row.Status, result.Row.Detail)
	case !takesAnyOrder(in, result.Certificate), string(result.Row.Lambda) != strconv.FormatInt(f.Lambda, 10):
		return false, errors.New("the instance does not behave as its pattern says")
	}
	fill(row, result.Row, f.Cell)
	proof := filepath.Join(f.Folder, f.Cell.Folder(), store.CertificateFile)
	if err := solve.WriteCertificate(proof, result); err != nil {
		return false, err
	}
	return true, verifyRow(ctx, f.Folder, row, certificate.Checker{})
}

// takesAnyOrder reports whether WGMV's cover is just the links without an epsilon,
// and its dual costPerCore for each core. Then those links are all tight after the
// first raise and no other ever is, and being a minimal cover they are the answer
// in any order.
func takesAnyOrder(in *family.Instance, c *certificate.Certificate) bool {
	hasEpsilon := func(l family.Link) bool { return l.Cost%costPerCore != 0 }
	var cores int64 // each has one link with an epsilon
	for _, l := range in.Links {
		if hasEpsilon(l) {
			cores++
		}
	}
	for _, i := range c.WGMV.Cover {
		if hasEpsilon(in.Links[i]) {
			return false
		}
	}
	buysAllOthers := len(c.WGMV.Cover) == len(in.Links)-int(cores)
	return buysAllOthers && c.WGMV.Dual.IsInt() && c.WGMV.Dual.Num().Int64() == costPerCore*cores
}

func writeInstance(in *family.Instance, graph, links string) error {
	edges := in.Family.(family.SmallCuts).Edges
	return errors.Join(
		writePairs(graph, "capacity", len(edges), func(i int) (string, string, int64) {
			return in.Nodes[edges[i].U], in.Nodes[edges[i].V], edges[i].Capacity
		}),
		writeLinks(links, in))
}

func fill(row *results.AtlasRow, from results.Row, c Cell) {
	row.K, row.Lambda, row.Beta, row.Ratio = from.K, from.Lambda, from.Beta, from.Ratio
	row.Floor, row.BoundBeta, row.BoundBest = floor(c), from.BoundBeta, from.BoundBest
}

func floor(c Cell) results.Number {
	ratio, _ := bounds.Floor(c.K, c.Lambda)
	return results.Number(exact.Decimal(ratio))
}
