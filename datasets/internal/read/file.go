// Package read turns files into networks. formats.go lists the formats.
package read

import (
	"path/filepath"
	"regexp"
	"strings"

	"pliable/datasets/internal/network"
)

// A reader parses one format. capacity is the edge attribute asked for, or "".
type reader func(text, capacity string) (*network.Network, error)

var ByExtension = map[string]reader{
	".gml": readGML, ".graphml": readGraphML, ".json": readJSON, ".graph": readMETIS, ".metis": readMETIS,
	".stp": readSTP, ".gr": readSTP, ".csv": readEdgeList, ".tsv": readEdgeList, ".edgelist": readEdgeList, ".edges": readEdgeList,
}

const stpSignature = `(?i)^\s*33D32945|(?m:^\s*SECTION\s+(Graph|Comments?)\s*$)`

var signatures = []struct {
	pattern string
	read    reader
}{
	{`^\s*\{\s*"`, readJSON},
	{`^\s*<(\?xml|graphml|!)`, readGraphML},
	{`^\s*\?SNDlib|(?m:^\s*NODES\s*\()`, readSNDlib},
	{stpSignature, readSTP},
	{`(?i)(?m:^\s*|"\s+)graph\s*\[`, readGML},
}

// BySignature returns the reader of a format that announces itself, or nil.
func BySignature(text string) reader {
	for _, s := range signatures {
		if regexp.MustCompile(s.pattern).MatchString(text[:min(len(text), 4096)]) {
			return s.read
		}
	}
	return nil
}

func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func File(path, capacity string) (*network.Network, error) {
	text, err := Text(path)
	if err != nil {
		return nil, err
	}
	return Parse(text, Extension(path), capacity)
}

// Parse goes by the extension, and by the content where that does not tell.
func Parse(text, ext, capacity string) (*network.Network, error) {
	if strings.TrimSpace(text) == "" {
		return nil, network.ErrorAt(1, "the file is empty")
	}
	read := ByExtension[ext]
	if read == nil || ext == ".graph" { // that one is used loosely
		if signed := BySignature(text); signed != nil {
			read = signed
		}
	}
	if read == nil {
		// An edge list is next to never a valid METIS file, in which each edge stands twice.
		if g, err := readMETIS(text, capacity); err == nil && len(g.Edges) > 0 {
			g.Note("reading the file as METIS; name it .edgelist if it is a list of edges")
			return g, nil
		}
		read = readEdgeList
	}
	g, err := read(text, capacity)
	if err == nil && len(g.Nodes) == 0 {
		err = network.ErrorAt(1, "the file has no nodes")
	}
	return g, err
}

// ImpliedFamily returns "" also for a file that cannot be read.
func ImpliedFamily(path string) string {
	switch ext := Extension(path); {
	case ext == ".stp" || ext == ".gr":
		return network.SteinerForest
	case ext != ".json" && ByExtension[ext] != nil:
		return ""
	}
	text, _ := Text(path)
	if regexp.MustCompile(stpSignature).MatchString(text[:min(len(text), 4096)]) {
		return network.SteinerForest
	}
	if strings.Contains(text, `"sets"`) {
		if keys, _ := topLevelKeys(text); keys["sets"] {
			return network.Explicit
		}
	}
	return ""
}

// Stem is a file's name without its extensions.
func Stem(path string) string {
	name := filepath.Base(path)
	for _, ext := range []string{".gz", Extension(path), ".graph"} {
		if len(name) > len(ext) && strings.EqualFold(name[len(name)-len(ext):], ext) {
			name = name[:len(name)-len(ext)]
		}
	}
	return name
}
