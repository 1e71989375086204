package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/number/exact"
	"pliable/internal/text/words"
)

// Check reports what would be refused after the search, so that none is run in vain:
// a source with nothing to search, one whose find cannot be written as files, or an algorithm
// that is for another family. It is given the instance of the first source, and writes nothing that stays.
func (c *Costs) Check(ctx context.Context, in *datasets.Loaded) error {
	first, err := experiments.Compare(ctx, in.Instance, experiments.Options{StopAfter: "wgmv"})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	if first.Row.Status != results.Approximate && len(c.Sources) == 1 {
		return fmt.Errorf("there are no costs to search: %s", first.Row.Detail)
	}
	if r := c.Goal.Rival; r != nil && !r.IsOwn() {
		const patience = time.Second // an algorithm says at once that it is for another family
		limited, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		row, _ := solve.BuiltinOn(r.Name, in, c.Options.Seed).Run(limited, in.Instance)
		if row.Status == results.Skipped {
			return fmt.Errorf("cannot maximize %s on the family %s: %s", r.Name, first.Row.Family, row.Detail)
		}
	}
	dir, err := os.MkdirTemp("", "pliable")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	byID := *in.Instance
	byID.Nodes = in.IDs
	err = c.writeFind(ctx, c.jobOf(dir, c.Sources[0]), &byID)
	if err != nil && c.Options.Columns != "" {
		c.columnsAreOfLinks = true
		err = c.writeFind(ctx, c.jobOf(dir, c.Sources[0]), &byID)
	}
	if err != nil {
		return fmt.Errorf("this source cannot be given other costs, which a hunt needs: %w", err)
	}
	return nil
}

// writeFind writes an instance as a job's files, and checks that those give its family again.
func (c *Costs) writeFind(ctx context.Context, j job.Job, priced *family.Instance) error {
	searched := experiments.Statement(ctx, priced)
	if err := writeLinks(j.Options.Links, priced); err != nil {
		return err
	}
	if c.hasPairsFile() {
		if err := writeDemands(j.Options.Pairs, &searched); err != nil {
			return err
		}
	}
	again, err := datasets.Load(ctx, j.Source, j.Options)
	if err != nil {
		return err
	}
	read := experiments.Statement(ctx, again.Instance)
	sameEnds := func(a, b [3]int64) bool { return a[0] == b[0] && a[1] == b[1] }
	if !reflect.DeepEqual(read.Family, searched.Family) || !slices.EqualFunc(read.Links, searched.Links, sameEnds) {
		return errors.New("the files of the find give another instance than the one that was searched")
	}
	return nil
}

// certify writes an instance as a job's files, solves those as any user would, and checks the certificate.
func (c *Costs) certify(ctx context.Context, j job.Job, priced *family.Instance) (*experiments.Result, error) {
	if err := c.writeFind(ctx, j, priced); err != nil {
		return nil, err
	}
	result, err := solve.Run(ctx, &j, solve.Hooks{})
	if err := errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	if err := result.Certificate.Verify(); err != nil {
		return nil, err
	}
	return result, solve.WriteCertificate(filepath.Join(c.Folder, store.CertificateFile), result)
}

// writeDemands writes an instance's pairs, each with the connectivity that it asks for.
func writeDemands(path string, in *certificate.Instance) error {
	table := []byte("source,target,connectivity\n")
	for _, demand := range in.Family.Demands {
		u, v, connectivity := demand[0], demand[1], big.NewRat(demand[2], 1)
		table = fmt.Appendf(table, "%s,%s,%s\n", words.NameCell(in.Nodes[u]), words.NameCell(in.Nodes[v]),
			exact.Decimal(connectivity.Mul(connectivity, in.CapacityUnit)))
	}
	return files.WriteBytes(path, table)
}
