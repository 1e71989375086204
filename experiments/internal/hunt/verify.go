package hunt

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"pliable/certificate"
	"pliable/datasets"
	"pliable/experiments/internal/folder"
	"pliable/experiments/internal/job"
	"pliable/experiments/internal/solve"
	"pliable/experiments/internal/verify"
	"pliable/experiments/results"
	"pliable/internal/files"
	"pliable/internal/files/store"
	"pliable/internal/number/bounds"
	"pliable/internal/number/exact"
)

// Verify checks each row of an atlas against its certificate and its instance, and returns
// how many there are. A row without a certificate is solved again, and that proof is checked.
func Verify(ctx context.Context, dir string, checker certificate.Checker, progress func(done, total int)) (int, error) {
	rows, err := results.ReadAtlas(dir)
	if err != nil {
		return 0, err
	}
	var state []Effort
	faults := []error{files.ReadJSONIfAny(filepath.Join(dir, store.SearchFile), &state)}
	first := map[[2]results.Number]int{} // the first row of each cell
	for i, r := range slices.Backward(rows) {
		first[cellOf(&r)] = i
	}
	for _, e := range state {
		if e.Proved == nil {
			continue
		}
		if _, listed := first[cellOf(e.Proved)]; !listed {
			faults = append(faults,
				fmt.Errorf("%s lacks the cell k=%d, λ=%d of %s", store.AtlasFile, e.K, e.Lambda, store.SearchFile))
		}
	}
	faults = append(faults, folder.InParallel(ctx, len(rows), progress, func(i int) error {
		err := errors.New("its cell is repeated")
		if first[cellOf(&rows[i])] == i {
			err = verifyRow(ctx, dir, &rows[i], checker)
		}
		if err != nil {
			return fmt.Errorf("%s: row %d: %w", store.AtlasFile, i+1, err)
		}
		return nil
	}))
	return len(rows), errors.Join(faults...)
}

func cellOf(row *results.AtlasRow) [2]results.Number { return [2]results.Number{row.K, row.Lambda} }

// jobOf returns the job that makes a row's instance: from its files, or without those from its generator.
func jobOf(dir string, row *results.AtlasRow) (job.Job, error) {
	graph, links, source := string(row.Graph), string(row.Links), string(row.Source)
	if graph == "" && source != "" {
		if !datasets.IsGenerator(source) {
			return job.Job{}, errors.New("its source is no generator")
		}
		return job.Job{Source: source}, nil
	}
	if !filepath.IsLocal(graph) || !filepath.IsLocal(links) {
		return job.Job{}, errors.New("it names a file outside the folder")
	}
	options := datasets.Options{K: string(row.K), Links: filepath.Join(dir, links)}
	return job.Job{Source: filepath.Join(dir, graph), Options: options}, nil
}

func verifyRow(ctx context.Context, dir string, row *results.AtlasRow, checker certificate.Checker) error {
	j, err := jobOf(dir, row)
	if err != nil {
		return err
	}
	stored := store.Beside(row.Graph, store.CertificateFile)
	kept := row.Graph != "" && store.Holds(dir, stored)
	if kept {
		j.StopAfter = "wgmv"
	}
	again, err := solve.Run(ctx, &j, solve.Hooks{})
	if err := errors.Join(err, ctx.Err()); err != nil {
		return err
	}
	proof, proved := certificate.Verified{Certificate: again.Certificate, Replayed: true}, again.Row
	if kept {
		proof, proved, err = verify.File(ctx, filepath.Join(dir, stored), checker)
	} else {
		err = proof.Verify()
	}
	switch {
	case err != nil:
		return err
	case proof.Lambda == nil || *proof.Lambda < 1 || proved.Ratio == "" || !proof.Replayed:
		return errors.New("the certificate proves no ratio for a connected graph")
	case again.Certificate.Checksum != proof.Checksum || again.Row.WGMVCost != proved.WGMVCost:
		return errors.New("the graph and links files are not the certificate's instance")
	}
	want, c := *row, Cell{proof.Instance.Family.K, *proof.Lambda}
	fill(&want, proved, c)
	if string(row.Floor) == exact.Decimal(bounds.SpiderFloor(c.K, c.Lambda)) { // as in version 1
		want.Floor = row.Floor
	}
	if want != *row {
		return fmt.Errorf("the certificate gives k=%s, λ=%s and the ratio %s, which the row does not match", want.K,
			want.Lambda, want.Ratio)
	}
	return nil
}
