package folder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"

	"pliable/certificate"
	"pliable/experiments/results"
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

// VerifyFolder checks each row of a result folder against its certificate, and
// the summaries against the rows. A row that was cut short by a limit or an
// error may lack a certificate; those are counted as unproved.
func VerifyFolder(folder string) (proved, unproved int, err error) {
	rows, err := results.Read(folder)
	if err != nil {
		return 0, 0, err
	}
	var faults []error
	for i, row := range rows {
		cutShort := row.Status == results.TimeLimit || row.Status == results.MemoryLimit || row.Status == results.Error
		if row.Certificate == "" && cutShort && row.ILPOpt+row.Ratio+row.IntegralityGap == "" {
			unproved++
		} else if err := verifyRow(folder, row); err != nil {
			faults = append(faults, fmt.Errorf("results.csv: row %d (%s): %w", i+1, row.Label(), err))
		} else {
			proved++
		}
	}
	summaries, err := SummaryFiles(rows)
	for _, file := range summaries {
		if stored, err := os.ReadFile(filepath.Join(folder, file.Name)); err != nil || !bytes.Equal(stored, file.Data) {
			faults = append(faults, fmt.Errorf("%s is missing or is not the summary of results.csv", file.Name))
		}
	}
	return proved, unproved, errors.Join(append(faults, err)...)
}

func verifyRow(folder string, row results.Row) error {
	if !filepath.IsLocal(string(row.Certificate)) {
		return errors.New("it names no certificate in the folder")
	}
	c, named, err := VerifyFile(context.TODO(), filepath.Join(folder, string(row.Certificate)), certificate.Checker{})
	if err != nil {
		return err
	}
	want := row
	want.Instance, want.Family = named.Instance, named.Family
	breach := want.Fill(c.Certificate)
	for field, cell := range reflect.ValueOf(row).Fields() {
		if proved := reflect.ValueOf(want).FieldByIndex(field.Index).String(); proved != cell.String() {
			return fmt.Errorf("%s is %q, but the certificate gives %q", field.Tag.Get("csv"), cell.String(), proved)
		}
	}
	var status results.Status
	switch {
	case c.Uncovered != nil:
		status = results.Infeasible
	case c.WGMV != nil && len(c.WGMV.Cover) == 0:
		status = results.Trivial
	case want.ILPOpt != "":
		status = results.Optimal
	}
	settled := row.Status == results.Infeasible || row.Status == results.Trivial || row.Status == results.Optimal
	if row.Status != status && (settled || status != "" && row.Status != results.Error) {
		return fmt.Errorf("the certificate does not give the status %s", row.Status)
	}
	return breach
}
