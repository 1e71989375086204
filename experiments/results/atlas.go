package results

import (
	"path/filepath"

	"pliable/internal/files"
	"pliable/internal/files/store"
)

// An AtlasRow is a line of atlas.csv: the worst known instance at one k and λ.
type AtlasRow struct {
	K         Number `csv:"k"`
	Lambda    Number `csv:"lambda"`
	Beta      Number `csv:"beta"`
	Ratio     Number `csv:"ratio"`
	Floor     Number `csv:"floor"`
	BoundBeta Number `csv:"bound_beta"`
	BoundBest Number `csv:"bound_best"`
	Origin    Text   `csv:"origin"`
	Graph     Text   `csv:"graph"`
	Links     Text   `csv:"links"`
	Source    Text   `csv:"source"` // the generator, if one makes the instance
}

// ReadAtlas returns the rows of a folder's atlas.csv.
func ReadAtlas(folder string) ([]AtlasRow, error) {
	path := filepath.Join(folder, store.AtlasFile)
	return files.ReadCSV[AtlasRow](path, "k", "lambda", "beta", "ratio", "floor", "graph", "links")
}
