// Package familyfile writes an explicit family as the JSON that package datasets reads.
package familyfile

import (
	"encoding/json"
	"io"

	"pliable/family"
)

// Encode writes an instance's nodes and links, whose costs are whole, with a list of sets.
func Encode(w io.Writer, in *family.Instance, sets []family.Set) error {
	var links [][]any
	for _, l := range in.Links {
		links = append(links, []any{in.Nodes[l.U], in.Nodes[l.V], l.Cost})
	}
	named := make([][]string, len(sets))
	for i, s := range sets {
		named[i] = make([]string, len(s))
		for j, v := range s {
			named[i][j] = in.Nodes[v]
		}
	}
	return json.NewEncoder(w).Encode(map[string]any{"nodes": in.Nodes, "links": links, "sets": named})
}
