// Package read turns files into networks. formats.go lists the formats.
package read

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// Extension is a file's extension in lower case, without that of its compression.
func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".bz2"))
}

// Stem is a file's name without its extensions.
func Stem(path string) string {
	name := filepath.Base(path)
	for _, ext := range []string{".gz", ".bz2", Extension(path), ".graph"} {
		if len(name) > len(ext) && strings.EqualFold(name[len(name)-len(ext):], ext) {
			name = name[:len(name)-len(ext)]
		}
	}
	return name
}

// File reads a network.
func File(path string, o Options) (*network.Network, error) {
	text, err := Text(path)
	if err != nil {
		return nil, err
	}
	return Parse(text, Extension(path), o)
}

// detect goes by the options, then the extension, then the content. It may return nil.
func detect(text, ext string, o Options) *Format {
	if f := find(func(f *Format) bool { return o.says(f.Name) }); f != nil {
		return f
	}
	f := byExtension(ext)
	if f == nil || slices.Contains(looseExtensions, ext) {
		return cmp.Or(byContent(text), f)
	}
	return f
}

// Parse reads the text of a file with the given extension.
func Parse(text, ext string, o Options) (g *network.Network, err error) {
	switch f := detect(text, ext, o); {
	case strings.TrimSpace(text) == "":
		return nil, network.ErrorAt(1, "the file is empty")
	case o.Graph > 0 && (f == nil || f.Name != "graph6"):
		return nil, network.ErrorAt(1, "#%d picks a graph of a graph6 or sparse6 file, and this is none", o.Graph)
	case f == nil:
		// An edge list is next to never a valid METIS file, in which each edge stands twice.
		if g, err = readMETIS(text, o); err == nil && len(g.Edges) > 0 {
			g.Note("reading the file as METIS; --read-as edge-list reads it as a list of edges")
		} else {
			g, err = readEdgeList(text, o)
		}
	case !f.IsRead():
		return nil, network.ErrorAt(1, "this is a %s file, which is not read here; to convert it: %s", f.Title, f.convert)
	default:
		g, err = f.read(text, o)
	}
	switch {
	case err != nil:
		return nil, err
	case len(g.Nodes) == 0:
		return nil, network.ErrorAt(1, "the file has no nodes")
	case o.says("arcs"):
		g.MergeOpposites()
	case g.Implied == "" && len(g.Edges) > 2 && g.Mirrored():
		g.Note("every edge is listed in both directions, and so counts twice; --read-as arcs counts it once")
	}
	return g, nil
}

// IsNetwork reports whether a file that was not named by the user looks like a network.
func IsNetwork(path string) bool {
	ext := Extension(path)
	if f := byExtension(ext); f != nil {
		return f.IsRead()
	}
	text, err := Text(path)
	if err != nil {
		return false
	} else if f := byContent(text); f != nil {
		return f.IsRead()
	}
	_, err = Parse(text, ext, Options{})
	return err == nil && slices.Contains([]string{"", ".txt", ".dat", ".el"}, ext)
}

// formatOf returns the format of a file and its text, unless its extension rules out the wanted ones.
func formatOf(path string, wanted ...string) (name, text string) {
	ext := Extension(path)
	if f := byExtension(ext); f != nil && !slices.Contains(wanted, f.Name) && ext != ".graph" {
		return f.Name, ""
	}
	text, _ = Text(path) // loading it will say why it cannot be read
	return cmp.Or(detect(text, ext, Options{}), &Format{}).Name, text
}

// ImpliedFamily returns "" also for a file that cannot be read.
func ImpliedFamily(path string) string {
	name, text := formatOf(path, "stp", "json")
	if name == "stp" {
		return network.SteinerForest
	} else if name == "json" && strings.Contains(text, `"sets"`) {
		if keys, _ := topLevelKeys(text); keys["sets"] {
			return network.Explicit
		}
	}
	return ""
}

// Graphs returns how many graphs a file holds.
func Graphs(path string) int {
	if name, text := formatOf(path, "graph6"); name == "graph6" {
		return max(1, len(strings.Fields(text)))
	}
	return 1
}
