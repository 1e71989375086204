package read

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pliable/datasets/internal/network"
	"pliable/internal/disjoint"
)

// A ValueColumn says which column of a table holds the pairs' values.
type ValueColumn struct {
	What     string   // "cost", for messages
	Names    []string // the best first
	required bool     // one of the names must be there
}

// pairs reads the rows, with value 1 if there is no value column. It returns
// the name of the column that it used, "" for none, or "?" for one without a name.
func (t *table) pairs(want ValueColumn, find func(line int, name string) (int32, error)) ([]network.Pair, string, error) {
	at, used, err := t.locate(want)
	if err != nil {
		return nil, "", err
	}
	pairs := make([]network.Pair, 0, min(network.MaxPairs, strings.Count(t.text, "\n")+1, len(t.text)/4+1))
	numbers := &numberStyle{semicolons: t.delimiter == ';'}
	if at >= 0 && (t.delimiter == ';' || t.delimiter != ',' && strings.Contains(t.text, ",") || strings.Contains(t.text, `"`)) {
		if err := numbers.learn(t, at); err != nil {
			return nil, "", err
		}
	}
	err = eachRow(t.text, t.firstLine, t.delimiter, func(line int, cells []string) error {
		switch {
		case len(cells) > t.width:
			return network.ErrorAt(line, "%d cells where the table has %d columns; is a decimal comma or a name with a delimiter not quoted?", len(cells), t.width)
		case len(cells) <= max(t.source, t.target) || cells[t.source] == "" || cells[t.target] == "":
			return network.ErrorAt(line, "the row %.60q lacks its source or its target", strings.Join(cells, string(t.delimiter)))
		case t.header != nil && t.repeatsHeader(cells):
			return nil // files were joined
		case len(pairs) == network.MaxPairs:
			return network.ErrorAt(line, "more rows than the limit of %d edges or links", network.MaxPairs)
		}
		var err error
		if t.Safe {
			if err := t.readSafe(line, cells); err != nil {
				return err
			}
		}
		p := network.Pair{Value: network.One}
		if p.U, err = find(line, cells[t.source]); err != nil {
			return err
		}
		if p.V, err = find(line, cells[t.target]); err != nil {
			return err
		}
		if at >= 0 {
			cell := ""
			if at < len(cells) {
				cell = cells[at]
			}
			if p.Value, err = network.ParseDecimal(numbers.plain(fromDictionary(cell, used))); err != nil {
				return network.ErrorAt(line, "the %s %v", want.What, err)
			}
		}
		pairs = append(pairs, p)
		return nil
	})
	if strings.Contains(t.text, "\n#") && t.delimiter != ' ' {
		t.notes.Note("lines that start with # are comments; quote a name that starts with #")
	}
	return pairs, used, err
}

func (t *table) repeatsHeader(cells []string) bool {
	return strings.EqualFold(cells[t.source], t.header[t.source]) &&
		slices.EqualFunc(cells, t.header, func(cell, name string) bool { return columnName(cell) == name })
}

// locate returns the place and the name of the value column, or -1.
func (t *table) locate(want ValueColumn) (at int, name string, err error) {
	unnamed := t.header == nil && t.width > t.target+1 && want.Names != nil
	for _, name := range want.Names {
		if unnamed && (strings.Contains(t.text, "'"+name+"':") || strings.Contains(t.text, `"`+name+`":`)) {
			return t.target + 1, name, nil
		}
		if at := slices.Index(t.header, columnName(name)); at >= 0 {
			if slices.Contains(t.header[at+1:], t.header[at]) {
				return 0, "", network.ErrorAt(t.firstLine-1, "two columns are named %q", name)
			}
			return at, name, nil
		}
	}
	switch {
	case want.required:
		return 0, "", network.ErrorAt(max(1, t.firstLine-1), "no column is named %q", want.Names[0])
	case unnamed && !strings.Contains(t.text, "{"):
		return t.target + 1, "?", nil
	}
	return -1, "", nil
}

// others returns the names of the columns that might hold values: those that are
// neither an end nor an index, and have a number in the first row.
func (t *table) others() (names []string) {
	top, _, _ := strings.Cut(t.text, "\n")
	first := split(top, t.delimiter)
	for i, name := range t.header {
		text := i < len(first) && first[i] != "" && !strings.ContainsAny(first[i], "0123456789")
		if i > 0 && t.source == 1 || t.source != 1 {
			if i != t.source && i != t.target && !text && !slices.Contains([]string{"", "id", "index", "key", "unnamed:0", "safe"}, name) {
				names = append(names, name)
			}
		} else if name != "" && !text && !isIDName(name) && name != "unnamed:0" && name != "name" {
			names = append(names, name)
		}
	}
	for _, match := range regexp.MustCompile(`['"](\w+)['"]: *(np\.\w+\()?[\d.]`).FindAllStringSubmatch(top, -1) {
		names = append(names, match[1])
	}
	return names
}

// readSafe notes whether a row's edge is safe, if the table says so.
func (t *table) readSafe(line int, cells []string) error {
	if at := slices.Index(t.header, "safe"); at >= 0 {
		return addSafe(t.notes, line, append(cells, make([]string, len(t.header))...)[at])
	} else if last := cells[len(cells)-1]; t.notes.Safe != nil || strings.Contains(last, "'safe':") {
		return addSafe(t.notes, line, fromDictionary(strings.TrimSuffix(last, "}"), "safe"))
	}
	return nil
}

// fromDictionary takes a value from a cell such as {'weight': 3}, as NetworkX writes.
func fromDictionary(cell, key string) string {
	if !strings.HasPrefix(cell, "{") {
		return cell
	}
	_, rest, _ := strings.Cut(strings.ReplaceAll(cell, `"`, "'"), "'"+key+"':")
	value, _, _ := strings.Cut(rest, ",")
	return strings.Trim(value[strings.IndexByte(value, '(')+1:], " '})") // NumPy writes np.int64(3)
}

// readEdgeList reads a table of edges. Nodes are numbered as they first appear.
func readEdgeList(text string, o Options) (*network.Network, error) {
	g, capacity := &network.Network{}, o.Capacity
	t, err := openTable(text, g, o)
	if err != nil {
		return nil, err
	}
	want := ValueColumn{What: "capacity", Names: []string{"capacity", "cap", "weight"}}
	if capacity != "" {
		want.Names, want.required = []string{capacity}, true
	}
	var used string
	if g.Edges, used, err = t.pairs(want, g.Use); err != nil {
		if t.header == nil && t.delimiter == ' ' && t.width > 2 && !o.says("edge-list") {
			err = fmt.Errorf("%w; if this is an adjacency list, add --read-as adjacency-list", err)
		}
		return nil, err
	}
	if g.Safe != nil && len(g.Safe) != len(g.Edges) {
		return nil, network.ErrorAt(t.firstLine, "this edge does not say whether it is safe, as others do")
	}
	t.noteDoubts(g.Edges, g.Nodes)
	if heads, _ := lglShape(text); heads > 2 && !o.says("edge-list") {
		g.Note("lines that start with # are read as comments, but this could be LGL; --read-as lgl or --read-as edge-list decides")
	} else if m := openGrid(text); m != nil && m.zeroDiagonal() && !o.says("edge-list") {
		g.Note("each row is read as an edge, but this could be an adjacency matrix; --read-as matrix or --read-as edge-list decides")
	}
	switch {
	case used == "?":
		g.Note("using the third column as capacity")
	case used == "weight" && capacity == "":
		g.Note(weightNote)
	case used == "" && len(t.others()) > 0:
		g.Note(unusedNote, strings.Join(t.others(), ", "))
	}
	if t.guessed && used == "" && !o.says("no-header") && !o.says("header") && firstEdgeIsStray(g) {
		return nil, network.ErrorAt(t.firstLine, "%q and %q occur nowhere else, so this may be a header or a title; --read-as header passes over it, and --read-as no-header keeps it", g.Nodes[0].ID, g.Nodes[1].ID)
	}
	noteLookalikes(g)
	return g, nil
}

// noteLookalikes points out a likely slip: in an edge list any spelling is a node.
func noteLookalikes(g *network.Network) {
	seen := map[string]string{}
	for _, n := range g.Nodes {
		if len(n.ID) < 3 || network.IsDigits(n.ID) { // a and A are often meant to differ
			continue
		}
		plain := strings.ToLower(strings.Join(strings.Fields(strings.TrimRight(norm.NFKC.String(n.ID), ".")), " "))
		if other, found := seen[plain]; found {
			g.Note("%q and %q look alike, but are two nodes", other, n.ID)
			return
		}
		seen[plain] = n.ID
	}
}

// firstEdgeIsStray reports whether the first edge is all that keeps a graph of
// some size from being connected, and has words for ends.
func firstEdgeIsStray(g *network.Network) bool {
	if len(g.Edges) < 3 || g.Edges[0].V != 1 || min(len(g.Nodes[0].ID), len(g.Nodes[1].ID)) < 2 || isNumber(g.Nodes[0].ID) {
		return false
	}
	return !slices.ContainsFunc(g.Edges[1:], func(e network.Pair) bool { return min(e.U, e.V) < 2 }) && components(g) == 2
}

func components(g *network.Network) int {
	sets, count := disjoint.New(len(g.Nodes)), len(g.Nodes)
	for _, e := range g.Edges {
		if sets.Union(int(e.U), int(e.V)) {
			count--
		}
	}
	return count
}

// Pairs reads a file of links or demands between the nodes of g, which it names as
// [network.Network.Match] says. It reports whether the file has values.
func Pairs(g *network.Network, path string, want ValueColumn, by string) (pairs []network.Pair, valued bool, err error) {
	text, err := Text(path)
	if err != nil {
		return nil, false, err
	}
	own := &network.Network{}
	t, err := openTable(text, own, Options{})
	if err != nil {
		return nil, false, err
	}
	pairs, used, err := t.pairs(want, own.Use)
	if err != nil {
		return nil, false, err
	} else if used == "" && want.Names != nil && len(t.others()) > 0 {
		return nil, false, network.ErrorAt(max(1, t.firstLine-1), "it is unclear whether one of the columns %s is the %s; name that one %q", strings.Join(t.others(), ", "), want.What, want.Names[0])
	}
	t.noteDoubts(pairs, own.Nodes)
	for _, note := range own.Notes {
		if doubt, _, flagged := strings.Cut(note, "; --read-as"); flagged {
			note = doubt + "; a header such as source,target settles it"
		}
		g.Note("%s: %s", filepath.Base(path), note)
	}
	nodes, err := g.Match(own.Nodes, by)
	for i := 0; i < len(pairs) && err == nil; i++ {
		pairs[i].U, pairs[i].V = nodes[pairs[i].U], nodes[pairs[i].V]
	}
	return pairs, used != "", err
}
