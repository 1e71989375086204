package datasets

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"pliable/datasets/internal/read"
	"pliable/family"
	"pliable/internal/text/unicodetext"
)

func write(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Each is a path of capacities 2 and 3, and a fourth node if the format can have one alone.
var samples = map[string]string{
	"a.gml": `Creator "x" graph [ # a comment
		node [ id 1 label "A &amp; [B] #" ] node [ id 2 label "same" graphics [ x 1 y 2 ] ]
		edge [ source 1 target 2 capacity 2 ] edge [ source 2 target 3 capacity 3.0 ]
		node [ id 3 label "same" ] node [ id 4 ] ]`,
	"a.graphml": `<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
		<key id="capacity" for="edge" attr.name="other"/><key id="d7" for="edge" attr.name="capacity"><default>3</default></key>
		<graph edgedefault="undirected"><node id="1"/><node id="2"/><node id="3"/><node id="4"/>
		<edge source="1" target="2"><data key="d7">2</data><data key="capacity">9</data></edge><edge source="2" target="3"/></graph></graphml>`,
	"links.json": `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}], "links": [{"source": 1, "target": 2, "capacity": 2}, {"source": 2, "target": 3, "capacity": 3}]}`,
	"edges.json": `{"edges": [{"source": "1", "target": "2", "weight": 2}, {"source": "2", "target": "3", "weight": 3}], "nodes": [{"id": "1", "x": NaN, "y": NaN}, {"id": "2", "note": "\" NaN"}, {"id": "3"}, {"id": "4"}]}`,
	"a.graph":    "% a comment\n4 2 1\n2 2\n1 2 3 3\n2 3\n\n",
	"ncon.graph": "4 2 111 2\n9 8 7 2 2\n9 8 7 1 2 3 3\n9 8 7 2 3\n9 8 7\n",
	"a.csv":      "source,target,capacity\n1,2,2\n2,3,3\n",
	"a.edgelist": "1 2 {'weight': 2}\n2 3 {'weight': 3}\n",
	"a.tsv":      "From\tTo\tWeight\n1\t2\t2\n2\t3\t3\n",
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	want := []family.Edge{{U: 0, V: 1, Capacity: 2}, {U: 1, V: 2, Capacity: 3}}
	for name, text := range samples {
		var zipped bytes.Buffer
		w := gzip.NewWriter(&zipped)
		if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		for _, path := range []string{write(t, name, text), write(t, name+".gz", zipped.String()), write(t, "nameless", text), write(t, name, wide)} {
			in, err := Load(t.Context(), path, Options{K: "3"})
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			nodes := 4
			if slices.Contains([]string{"a.csv", "a.edgelist", "a.tsv"}, name) {
				nodes = 3
			}
			if f := in.Family.(family.SmallCuts); f.N != nodes || !slices.Equal(f.Edges, want) || in.Places != nil {
				t.Errorf("%s as %s gives %+v and the places %v", name, path, f, in.Places)
			}
		}
	}
}

const native = "?SNDlib native format\nNODES (\n a ( 0 0 )\n b ( 1 0 )\n)\nLINKS (\n L ( a b ) 0 0 0 0 ( 40 1 )\n)\nDEMANDS (\n D ( a b ) 1 2 UNLIMITED\n)\n"

const steiner = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 0\nE 2 3 7\nEND\nSECTION Tree Decomposition\nb 1 2\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"

const listed = `{"nodes": ["a", "b", "c"], "links": [["a", "b", 1.5]], "sets": [["b", "a"], ["c"]]}`

func TestFilesThatImplyMore(t *testing.T) {
	for _, c := range [][3]string{
		{"native.txt", native, "family.SmallCuts [{0 1 111}]"}, // a degree of the equator
		{"pace.gr", steiner, "family.SteinerForest [{0 1 0} {1 2 7}]"},
		{"lib.stp", "33D32945 STP File, STP Format Version 1.0\n" + strings.ToLower(steiner), "family.SteinerForest [{0 1 0} {1 2 7}]"},
		{"sets.json", listed, "*family.Explicit [{0 1 15}]"},
	} {
		in, err := Load(t.Context(), write(t, c[0], c[1]), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%T %v", in.Family, in.Links); got != c[2] {
			t.Errorf("%s gives %s, want %s", c[0], got, c[2])
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	graph := write(t, "graph.csv", "source,target\nKöln,Bonn\nBonn,Ulm\n")
	for name, text := range map[string]string{
		"clean":            "source,target,cost\nKöln,Ulm,1234.5\nBonn,Ulm,2\n",
		"byte-order mark":  "\ufeffSOURCE,Target,Cost\r\nKöln,Ulm,1234.5\r\nBonn,Ulm,2\r\n",
		"Windows-1252":     "from;to;cost\nK\xf6ln;Ulm;1.234,5\nBonn;Ulm;2\n",
		"decomposed":       "u,v,weight\nKo\u0308ln,Ulm,1234.5\nBonn,Ulm,2\n",
		"no header":        "Köln Ulm 1234.5\nBonn Ulm 2\n",
		"index":            ",source,target,cost\n0,Köln,Ulm,1234.5\n1,Bonn,Ulm,2.0\n",
		"title and spaces": "Prices 2026,,\n\nsource , target , cost (EUR)\n Köln , Ulm , 1234.5\n,,\nBonn,Ulm,2e0\n\n",
		"other order":      "cost,note,target,source\n\"1,234.5\",x,Ulm,Köln\n2,,Ulm,Bonn",
	} {
		in, err := Load(t.Context(), graph, Options{Links: write(t, "links.csv", text)})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(in.Links, in.CostUnit); got != "[{0 2 12345} {1 2 20}] 1/10" {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestRefusalsNameTheFileTheLineAndTheCause(t *testing.T) {
	for _, c := range [][3]string{
		{"a.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", `line 3: no node has the id "2"`},
		{"a.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", "line 3: .*used at line 2"},
		{"a.gml", "graph [\nnode [ id 1 label \"a ]\n]", "line 2: a string is never closed"},
		{"a.gml", "graph [" + strings.Repeat(" a [", 70), "line 1: .*limit of 64"},
		{"a.graphml", "<graphml>\n<graph>\n<node id='a'>\n</graph>", "line 4: "},
		{"a.json", "{\"nodes\": [],\n\"links\": [}", "line 2: "},
		{"a.json", strings.Repeat("[", 70), "line 1: .*limit of 64"},
		{"a.json", "{\"nodes\": [1],\n\"sets\": [[2]]}", `line 2: .*no node "2"`},
		{"a.graph", "2000000000 1\n", "line 1: .*limit of 1000000"},
		{"a.graph", "3 1\n2\n\n\n", "line 2: .*do not list each other"},
		{"a.stp", strings.Replace(steiner, "E 2 3", "E 2 4", 1), "line 5: .*not a node"},
		{"a.txt", strings.Replace(native, "( a b ) 0", "( a c ) 0", 1), "line 7: no node"},
		{"a.csv", "source,target,capacity\na,b,-1\n", "line 2: .*negative"},
		{"a.csv", "source,target,capacity\na,b,1\nb,c\n", "line 3: .*missing"},
		{"a.csv", "source;target;capacity\na;b;1.234\n", "line 2: .*grouped thousands"},
		{"a.csv", "", "line 1: the file is empty"},
	} {
		_, err := Load(t.Context(), write(t, c[0], c[1]), Options{})
		if err == nil || !regexp.MustCompile(c[0]+": "+c[2]).MatchString(err.Error()) {
			t.Errorf("%.40q: got %v, want %s", c[1], err, c[2])
		}
	}
}

func TestNamesThatLookAlikeGetANote(t *testing.T) {
	in, err := Load(t.Context(), write(t, "a.csv", "source,target\nBonn,Ulm\nulm,Kiel\n"), Options{Costs: "unit"})
	if err != nil || len(in.Nodes) != 4 || len(in.Notes) != 2 || !strings.Contains(in.Notes[0], `"Ulm" and "ulm"`) {
		t.Error(in, err)
	}
}

func TestSlipsOfPublishedMETISFilesGetANote(t *testing.T) {
	star := "1"
	for leaf := range 30 {
		star += fmt.Sprint(" ", leaf+2)
	}
	star += strings.Repeat("\n1", 30)
	in, err := Load(t.Context(), write(t, "a.graph", "31 31\n"+star), Options{Costs: "unit"})
	if err != nil || len(in.Family.(family.SmallCuts).Edges) != 30 || len(in.Notes) != 2 {
		t.Error(in, err)
	}
	if _, err := Load(t.Context(), write(t, "a.graph", "31 60\n"+star), Options{}); err == nil {
		t.Error("twice the edges pass")
	}
}

func TestFractionalCapacitiesAreScaledWithK(t *testing.T) {
	in, err := Load(t.Context(), write(t, "a.csv", "source,target,capacity\na,b,0.5\nb,c,1.5\n"), Options{K: "+1"})
	if err != nil {
		t.Fatal(err)
	}
	if f := in.Family.(family.SmallCuts); f.K != 3 || f.Edges[1].Capacity != 3 || in.CapacityUnit.Cmp(big.NewRat(1, 2)) != 0 {
		t.Errorf("%+v in units of %v", f, in.CapacityUnit)
	}
}

func TestFilesPassesOverWhatIsNoNetwork(t *testing.T) {
	folder := filepath.Dir(write(t, "LICENSE", "1 2\n"))
	for name, text := range map[string]string{"a.gml": "broken", "a.links.csv": "1,2,3", "native.txt": native, "notes.md": "words"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	networks, others, err := Files(folder)
	if err != nil || !slices.Equal(networks, []string{filepath.Join(folder, "a.gml"), filepath.Join(folder, "native.txt")}) || len(others) != 3 {
		t.Errorf("got %v, %v, %v", networks, others, err)
	}
}

// FuzzReaders holds that a reader gives a sound network or names a line.
func FuzzReaders(f *testing.F) {
	extensions := []string{".gml", ".graphml", ".json", ".graph", ".stp", ".csv", ".tsv", ".edgelist", ".txt", ".mtx", ".paj", ".col", ".dot", ".g6", ".lgl", ".tgf", ".adjlist",
		".tntp", ".sif", ".cch"}
	for name, text := range otherFormats {
		f.Add(text, uint8(max(8, slices.Index(extensions, filepath.Ext(name)))))
	}
	for name, text := range samples {
		f.Add(text, uint8(slices.Index(extensions, filepath.Ext(name))))
	}
	for _, c := range understood {
		at := slices.Index(extensions, filepath.Ext(c.name))
		if at < 0 {
			at = slices.Index(extensions, ".txt")
		}
		f.Add(c.text, uint8(at))
	}
	f.Add(native, uint8(8))
	f.Add(steiner, uint8(4))
	f.Add(listed, uint8(2))
	f.Add("Title\n;from;to;weight\n0;a;b;1.234,5\n", uint8(5))
	f.Fuzz(func(t *testing.T, data string, format uint8) {
		text, err := unicodetext.Decode([]byte(data))
		if err != nil {
			return
		}
		g, err := read.Parse(text, extensions[int(format)%len(extensions)], read.Options{Safe: format > 127})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("the error names no line: %v", err)
			}
			return
		}
		for _, p := range slices.Concat(g.Edges, g.Links) {
			if min(p.U, p.V) < 0 || int(max(p.U, p.V)) >= len(g.Nodes) || p.Value.Digits < 0 {
				t.Fatalf("the pair %+v among %d nodes", p, len(g.Nodes))
			}
		}
	})
}

func BenchmarkReadLinks(b *testing.B) {
	for _, count := range []int{1e5, 1e6} {
		text := []byte("source,target,cost\n")
		for i := range count {
			text = fmt.Appendf(text, "%d,%d,%d.25\n", i%5000, i*7%4999, i%1000)
		}
		links := write(b, "links.csv", string(text))
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				if _, err := Load(b.Context(), "tree:n=5000", Options{Links: links, K: "1"}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
