package hunt

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strconv"
	"time"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/folder"
	"pliable/cmd/experiments/internal/job"
	"pliable/cmd/experiments/internal/worker"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/bounds"
	"pliable/internal/exact"
	"pliable/internal/store"
)

type find struct {
	Folder string
	Cell
	Gadget gadget
}

var certifyTask = worker.Task[find, results.AtlasRow]{Name: "certify", Do: func(f find, _ func(results.AtlasRow)) (results.AtlasRow, error) {
	row, err := f.certify(context.Background())
	if err != nil {
		err = fmt.Errorf("k=%d, λ=%d: %w", f.K, f.Lambda, err)
	}
	return row, err
}}

// With this many cores, r's costs the ratio about one part in a hundred.
const wantedCores = 100

// provingTime is well within the default limit of solve.
const provingTime = 20 * time.Second

// certify writes a find as files, solves those as any user would, and checks the
// certificate. If the optimum takes too long to prove, it uses fewer copies.
func (f find) certify(ctx context.Context) (results.AtlasRow, error) {
	dir := fmt.Sprintf("cells/k%d-lambda%d", f.K, f.Lambda)
	row := results.AtlasRow{Origin: "searched", Graph: results.Text(path.Join(dir, "graph.csv")), Links: results.Text(path.Join(dir, "links.csv"))}
	if f.Gadget.Constructed {
		row.Origin = "constructed"
	}
	at := func(name results.Text) string { return filepath.Join(f.Folder, string(name)) }
	single, err := experiments.Compare(ctx, f.Gadget.instance(ctx, f.Cell, 1), experiments.Options{})
	if err == nil {
		err = job.WriteCertificate(at(results.Text(store.Beside(row.Graph, store.GadgetFile))), single)
	}
	j := job.Job{Source: at(row.Graph), Options: datasets.Options{K: strconv.FormatInt(f.K, 10), Links: at(row.Links)}}
	for copies := (wantedCores-1)/f.Gadget.Pattern.cores() + 1; err == nil && copies > 0; copies /= 2 {
		in := f.Gadget.instance(ctx, f.Cell, copies)
		if err = writeInstance(in, j.Source, j.Options.Links); err != nil {
			break
		}
		limited, cancel := context.WithTimeout(ctx, provingTime)
		var result *experiments.Result
		result, err = j.Run(limited, job.Hooks{})
		if cancel(); err != nil || result.Row.Status == results.TimeLimit {
			continue
		}
		if result.Row.Status != results.Optimal {
			return row, fmt.Errorf("%s: %s", result.Row.Status, result.Row.Detail)
		}
		if !takesAnyOrder(in, result.Certificate) || result.Row.Lambda != results.Number(strconv.FormatInt(f.Lambda, 10)) {
			return row, errors.New("the instance does not behave as its pattern says")
		}
		fill(&row, result.Row, f.Cell)
		return row, errors.Join(job.WriteCertificate(at(results.Text(store.Beside(row.Graph, store.CertificateFile))), result), verifyRow(ctx, f.Folder, &row))
	}
	return row, errors.Join(err, errors.New("the find could not be certified"))
}

// takesAnyOrder reports whether WGMV's cover is just the links without a hair,
// and its dual one unit for each core. Then those links are all tight after the
// first raise and no other ever is, and being a minimal cover they are the answer
// in any order.
func takesAnyOrder(in *family.Instance, c *certificate.Certificate) bool {
	exact := 0
	for _, l := range in.Links {
		if l.Cost%unit == 0 {
			exact++
		}
	}
	for _, i := range c.WGMV.Cover {
		if in.Links[i].Cost%unit != 0 {
			return false
		}
	}
	cores := int64(len(in.Links) - exact)
	return len(c.WGMV.Cover) == exact && c.WGMV.Dual.IsInt() && c.WGMV.Dual.Num().Int64() == unit*cores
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
	row.Floor, row.BoundBeta, row.BoundBest = results.Number(exact.Decimal(bounds.Floor(c.K, c.Lambda))), from.BoundBeta, from.BoundBest
}

// Verify checks each row of an atlas against its certificate and its files, and
// returns how many there are.
func Verify(ctx context.Context, dir string) (int, error) {
	rows, err := results.ReadAtlas(dir)
	for i := range rows {
		if fault := verifyRow(ctx, dir, &rows[i]); fault != nil {
			err = errors.Join(err, fmt.Errorf("%s: row %d: %w", store.AtlasFile, i+1, fault))
		}
	}
	return len(rows), err
}

func verifyRow(ctx context.Context, dir string, row *results.AtlasRow) error {
	if !filepath.IsLocal(string(row.Graph)) || !filepath.IsLocal(string(row.Links)) {
		return errors.New("it names a file outside the folder")
	}
	c, proved, err := folder.VerifyFile(filepath.Join(dir, store.Beside(row.Graph, store.CertificateFile)))
	if err != nil {
		return err
	}
	if c.Lambda == nil || *c.Lambda < 1 || proved.Ratio == "" {
		return errors.New("the certificate proves no ratio for a connected graph")
	}
	want := *row
	if fill(&want, proved, Cell{c.Instance.Family.K, *c.Lambda}); want != *row {
		return fmt.Errorf("the certificate gives k=%s, λ=%s and the ratio %s, which the row does not match", want.K, want.Lambda, want.Ratio)
	}
	in, err := datasets.Load(ctx, filepath.Join(dir, string(row.Graph)), datasets.Options{K: string(row.K), Links: filepath.Join(dir, string(row.Links))})
	if err != nil {
		return err
	}
	again, err := experiments.Compare(ctx, in.Instance, experiments.Options{StopAfter: "wgmv"})
	if err == nil && (again.Certificate.Checksum != c.Checksum || again.Row.WGMVCost != proved.WGMVCost) {
		err = errors.New("the graph and links files are not the certificate's instance")
	}
	return err
}
