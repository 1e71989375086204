// Package atlas defines atlas.csv, the worst known ratio at each k and λ.
package atlas

import (
	"math/big"
	"path"
	"path/filepath"

	"pliable/experiments/results"
	"pliable/internal/store"
)

// The names of the table, and of the files beside each row's graph.
const (
	Table       = "atlas.csv"
	Certificate = "certificate.json.gz"
	Gadget      = "gadget.json" // the certificate of a single copy, for drawing
)

// A Row is a line of atlas.csv.
type Row struct {
	K         results.Number `csv:"k"`
	Lambda    results.Number `csv:"lambda"`
	Beta      results.Number `csv:"beta"`
	Ratio     results.Number `csv:"ratio"`
	Floor     results.Number `csv:"floor"`
	BoundBeta results.Number `csv:"bound_beta"`
	BoundBest results.Number `csv:"bound_best"`
	Origin    results.Text   `csv:"origin"`
	Graph     results.Text   `csv:"graph"`
	Links     results.Text   `csv:"links"`
}

// Beside returns the path of a file in the row's own folder.
func (r *Row) Beside(name string) string { return path.Join(path.Dir(string(r.Graph)), name) }

// AboveFloor reports whether the ratio beats the known constructions.
func (r *Row) AboveFloor() bool { return r.Ratio.Float() > r.Floor.Float() }

// Read returns the rows of a folder's atlas.csv.
func Read(folder string) ([]Row, error) {
	return store.ReadCSV[Row](filepath.Join(folder, Table), "k", "lambda", "beta", "ratio", "floor", "graph", "links")
}

// Legs returns how many legs the known spider has at k and λ ≥ 1.
func Legs(k, lambda int64) int64 { return max(0, (k-1)/lambda-1) }

// Floor returns the ratio that stars and spiders approach at k and λ ≥ 1.
func Floor(k, lambda int64) *big.Rat {
	if p := Legs(k, lambda); p > 0 {
		return big.NewRat(5*p, p+1)
	}
	return big.NewRat(2, 1)
}
