package datasets

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"pliable/datasets/internal/read"
)

// Files returns the network files in a folder and its subfolders, and the other
// files, such as licences and lists of links, that it passed over.
func Files(folder string) (networks, others []string, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			more, passed, err := Files(path)
			if err != nil {
				return nil, nil, err
			}
			networks, others = append(networks, more...), append(others, passed...)
		case isNetwork(path):
			networks = append(networks, path)
		default:
			others = append(others, path)
		}
	}
	return networks, others, err
}

func isNetwork(path string) bool {
	words := strings.Split(strings.ToLower(filepath.Base(path)), ".")
	if slices.Contains(words[1:], "links") || slices.Contains([]string{"license", "licence", "readme", "copying", "notice"}, words[0]) {
		return false
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return false
	}
	ext := read.Extension(path)
	if read.ByExtension[ext] != nil {
		return true
	}
	text, err := read.Text(path)
	if err != nil || read.BySignature(text) != nil {
		return err == nil
	}
	_, err = read.Parse(text, ext, "")
	return err == nil && slices.Contains([]string{"", ".txt", ".dat", ".el"}, ext)
}
