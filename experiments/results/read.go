package results

import (
	"cmp"
	"path/filepath"

	"pliable/internal/files"
	"pliable/internal/files/store"
)

// Read returns the rows of a result folder's results.csv.
func Read(folder string) ([]Row, error) {
	if _, err := store.ReadManifest(folder); err != nil {
		return nil, err
	}
	rows, err := files.ReadCSV[Row](filepath.Join(folder, store.ResultsFile), "dataset", "instance", "status", "ratio")
	for i := range rows {
		rows[i].Ties = cmp.Or(rows[i].Ties, "first") // version 1 has no other rule, and no such column
	}
	return rows, err
}
