package read

import (
	"fmt"
	"slices"
	"strings"

	"pliable/datasets/internal/network"
)

// A Format is one kind of network file. To add one, write its reader and enter it in [Formats].
type Format struct {
	Name       string // the word for --read-as
	Title      string
	Extensions []string
	shows      func(text string) bool                                 // the content is of this format and no other
	read       func(text string, o Options) (*network.Network, error) // nil if it is only recognised
	convert    string                                                 // then, how to get a file that is read
}

const stpSignature = `(?i)^\s*33D32945|(?m:^\s*SECTION\s+(Graph|Comments?)\s*$)`

// Formats is the table that detection, the list command and the messages share.
// Contents are tried in its order.
var Formats = []Format{
	{"json", "NetworkX's node-link JSON, or a list of sets", []string{".json"}, starts(`^\s*\{\s*"`), readJSON, ""},
	{"sndlib-xml", "SNDlib's XML", nil, starts(`<network\b[^>]*sndlib|<networkStructure>`), readSNDlibXML, ""},
	{"gexf", "GEXF", []string{".gexf"}, starts(`<gexf\b`), nil, "in NetworkX, write_graphml(read_gexf(FILE), NEW)"},
	{"graphml", "GraphML", []string{".graphml"}, starts(`^\s*<(\?xml|graphml|!)`), readGraphML, ""},
	{"sndlib", "SNDlib's native format", nil, starts(`^\s*\?SNDlib|(?m:^\s*NODES\s*\()`), readSNDlib, ""},
	{"stp", "SteinLib and PACE 2018", []string{".stp", ".gr"}, starts(stpSignature), readSTP, ""},
	{"dot", "Graphviz's DOT", []string{".dot", ".gv"}, starts(`(?i)^(\s|//.*|#.*|/\*[\s\S]*?\*/)*(strict\s+)?(di)?graph\b\s*("[^"]*"|\w*)\s*\{\s*[^'}\s]`), readDOT, ""},
	{"gml", "GML", []string{".gml"}, starts(`(?i)(?m:^\s*|"\s+)graph\s*\[`), readGML, ""},
	{"matrix-market", "Matrix Market", []string{".mtx"}, starts(`(?i)^%%?MatrixMarket`), readMatrixMarket, ""},
	{"pajek", "Pajek", []string{".paj"}, starts(`(?im)^\s*\*vertices\s+\d`), readPajek, ""},
	{"dimacs", "DIMACS", []string{".col", ".clq", ".dimacs"}, isDIMACS, readDIMACS, ""},
	{"graph6", "graph6 and sparse6", []string{".g6", ".s6", ".graph6", ".sparse6"}, isGraph6, readGraph6, ""},
	{"digraph6", "digraph6", []string{".d6"}, starts(`^>>digraph6<<`), nil, "nauty's underlyingg writes its undirected graphs"},
	{"leda", "LEDA", []string{".gw", ".lgr"}, starts(`(?m)^LEDA\.GRAPH`), nil, "in NetworkX, write_graphml(read_leda(FILE), NEW)"},
	{"dl", "UCINET DL", []string{".dl"}, starts(`(?i)^\s*dl[\s,]+n[rcm]?\s*=`), nil, "in igraph, Graph.Read_DL(FILE).write_graphml(NEW)"},
	{"gdf", "GDF", []string{".gdf"}, starts(`(?i)^\s*nodedef>`), nil, "open it in Gephi, and export GraphML"},
	{"tlp", "Tulip", []string{".tlp"}, starts(`^\s*\(tlp\b`), nil, "open it in Gephi, and export GraphML"},
	{"tsplib", "TSPLIB", []string{".tsp"}, starts(`(?m)^DIMENSION\s*:`), nil, "in Python, networkx.write_edgelist(tsplib95.load(FILE).get_graph(), NEW)"},
	{"tgf", "TGF", []string{".tgf"}, isTGF, readTGF, ""},
	{"lgl", "LGL", []string{".lgl"}, isLGL, readLGL, ""},
	{"adjacency-list", "an adjacency list", []string{".adjlist"}, nil, readAdjacencyList, ""},
	{"matrix", "an adjacency matrix", nil, isMatrix, readMatrix, ""},
	{"metis", "METIS", []string{".graph", ".metis"}, nil, readMETIS, ""},
	{"edge-list", "a table of edges", []string{".csv", ".tsv", ".edgelist", ".edges", ".ncol"}, nil, readEdgeList, ""},
}

// looseExtensions are used for several formats, so the content decides first.
var looseExtensions = []string{".graph", ".gr", ".csv", ".tsv", ".edgelist", ".edges"}

// IsRead reports whether the format is read, and not only recognised.
func (f *Format) IsRead() bool { return f.read != nil }

func starts(expression string) func(string) bool {
	signature := pattern(expression)
	return func(text string) bool { return signature().MatchString(text[:min(len(text), 4096)]) }
}

func find(is func(f *Format) bool) *Format {
	for i := range Formats {
		if is(&Formats[i]) {
			return &Formats[i]
		}
	}
	return nil
}

func byExtension(ext string) *Format {
	return find(func(f *Format) bool { return slices.Contains(f.Extensions, ext) })
}

func byContent(text string) *Format {
	return find(func(f *Format) bool { return f.shows != nil && f.shows(text) })
}

// Options steer a reader.
type Options struct {
	Capacity string   // the edge attribute asked for
	Safe     bool     // read the edges' attribute safe too
	Graph    int      // of a file of many, from 1
	As       []string // the words of --read-as
}

// Readings are the words of --read-as that settle a doubt within a format.
var Readings = [][2]string{
	{"header", "the first row is a header or a line of counts"},
	{"no-header", "the first row is an edge"},
	{"id-first", "the first column names the edges"},
	{"arcs", "an edge that is listed in both directions counts once"},
	{"multigraph", "METIS's fmt 100 means repeated edges, as in the DIMACS Challenge"},
}

func (o Options) says(word string) bool { return slices.Contains(o.As, word) }

// Words splits a value of --read-as.
func Words(as string) ([]string, error) {
	var known []string
	for _, f := range Formats {
		if f.IsRead() {
			known = append(known, f.Name)
		}
	}
	for _, reading := range Readings {
		known = append(known, reading[0])
	}
	words := strings.FieldsFunc(as, func(r rune) bool { return r == ',' || r == ' ' })
	for _, word := range words {
		if !slices.Contains(known, word) {
			return nil, fmt.Errorf("cannot read a file as %q; use %s", word, strings.Join(known, ", "))
		}
	}
	return words, nil
}
