package results

import (
	"path/filepath"

	"pliable/internal/store"
)

// Read returns the rows of a result folder's results.csv.
func Read(folder string) ([]Row, error) {
	if _, err := store.ReadManifest(folder); err != nil {
		return nil, err
	}
	return store.ReadCSV[Row](filepath.Join(folder, "results.csv"), "dataset", "instance", "status", "ratio")
}
