package suite

import (
	"pliable/datasets"
	"pliable/internal/store"
)

// Checksums returns the SHA-256 of each file that an instance is made from.
func Checksums(source string, o datasets.Options) (map[string]string, error) {
	files, sums := o.Inputs(), map[string]string{}
	if !datasets.IsGenerator(source) {
		files = append(files, source)
	}
	for _, file := range files {
		sum, err := store.Checksum(file)
		if err != nil {
			return nil, err
		}
		sums[file] = sum
	}
	return sums, nil
}
