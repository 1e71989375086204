package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"pliable/internal/files"
)

// The files of a result folder.
const (
	ResultsFile        = "results.csv"
	TimingsFile        = "timings.csv"
	EffectsFile        = "effects.csv"
	TrendsFile         = "trends.csv"
	GridFile           = "ratio_by_k_lambda.csv"
	RunsFile           = "provenance.json"
	PlanFile           = "plan.json"
	AlgorithmsFile     = "algorithms.csv"
	AlgorithmTimesFile = "algorithm_timings.csv"
	ReportFile         = "report.html"
)

// The files of the folders that hunt writes.
const (
	AtlasFile       = "atlas.csv"
	SearchFile      = "search.json" // what a repeated hunt goes on from
	CertificateFile = "certificate.json.gz"
	GadgetFile      = "gadget.json" // the certificate of a single copy, for drawing
	GraphFile       = "graph.csv"
	LinksFile       = "links.csv"
	PairsFile       = "pairs-by-id.csv"
	FamilyFile      = "family.json"
)

// CellFiles returns those of a cell of an atlas.
func CellFiles(cell string) (names []string) {
	for _, name := range []string{GraphFile, LinksFile, CertificateFile, GadgetFile} {
		names = append(names, path.Join(cell, name))
	}
	return names
}

// An AlgorithmTime is a line of the AlgorithmTimesFile.
type AlgorithmTime struct {
	Row       int     `csv:"row"`
	Algorithm string  `csv:"algorithm"`
	Seconds   float64 `csv:"seconds"`
}

// A Job is what all readers of a folder need of a line of the PlanFile.
type Job struct {
	Key        string
	Algorithms []string
}

// ReadJobs returns the job of each row of a result folder.
func ReadJobs(folder string) (jobs []Job, err error) {
	err = files.ReadJSON(filepath.Join(folder, PlanFile), &jobs)
	return jobs, err
}

// ShortKey returns as much of a job's key as the names of its certificates and covers hold.
func ShortKey(key string) string { return key[:min(len(key), 12)] }

var certificateName = lazily(`-([0-9a-f]{12})(-[0-9a-f]{6})?\.json\.gz$`)

// KeyOf returns the short key that a certificate is named after, or "".
func KeyOf[Name ~string](certificate Name) string {
	match := certificateName().FindStringSubmatch(string(certificate))
	if match == nil {
		return ""
	}
	return match[1]
}

// MainFile returns the file that holds a finished folder's results: ResultsFile, AtlasFile or
// CertificateFile. The manifest decides if there is one, since a user's own file may have such a name.
func MainFile(folder string) (string, error) {
	m, err := ReadManifest(folder)
	if err != nil {
		return "", err
	}
	names := []string{ResultsFile, AtlasFile, CertificateFile}
	if m != nil {
		names = []string{mainFiles[m.Format]}
	}
	for _, name := range names {
		if Holds(folder, name) {
			return name, nil
		}
	}
	return "", fmt.Errorf("%s has no results.csv and no atlas.csv; if a run was interrupted, repeat its command", folder)
}

// Holds reports whether a folder has a file. If that is unclear, reading it will say why.
func Holds(folder, name string) bool {
	_, err := os.Stat(filepath.Join(folder, name))
	return !errors.Is(err, fs.ErrNotExist)
}

// Slug turns a name into a short one that any file system takes.
func Slug(name string) string {
	const longest = 60
	words := strings.FieldsFunc(name, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
	})
	slug := strings.Join(words, "-")
	return slug[:min(len(slug), longest)]
}

// Beside returns the path of a file in the same folder as another.
func Beside[Path ~string](other Path, name string) string {
	return path.Join(path.Dir(string(other)), name)
}
