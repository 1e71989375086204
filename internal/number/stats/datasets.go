package stats

// Datasets has the sources of each dataset: its files and its generators.
//
// Networks are compared only within a dataset, since datasets may differ in more than is known. But each
// source on the command line is a dataset of its own, and the user means those to be compared. So the
// datasets with a single source count as one.
type Datasets map[string]map[string]bool

// Add notes that a dataset has a source.
func (d Datasets) Add(dataset, source string) {
	if d[dataset] == nil {
		d[dataset] = map[string]bool{}
	}
	d[dataset][source] = true
}

// Stratum is the same for the datasets whose networks may be compared.
func (d Datasets) Stratum(dataset string) string {
	if len(d[dataset]) == 1 {
		return ""
	}
	return "dataset " + dataset
}
