package pipeline

import (
	"fmt"

	"pliable/experiments/results"
	"pliable/internal/text/words"
)

// noteRepeatedRows says if a folder has an instance twice, or a network under two names.
func noteRepeatedRows(note func(string), rows []results.Row) {
	const most = 3
	var instances, networks []string
	first := map[string]*results.Row{}
	firstName, named := map[results.Text]results.Text{}, map[results.Text]bool{}
	for i := range rows {
		r := &rows[i]
		if r.InstanceHash == "" {
			continue
		}
		if other := first[r.Identity()]; other != nil {
			instances = append(instances, tellApart(other, r))
		} else {
			first[r.Identity()] = r
		}
		// Generators give the same graph by design, as with different k or costs.
		if r.GraphHash == "" || named[r.Instance] || r.Generator != "" {
			continue
		}
		named[r.Instance] = true
		if other, seen := firstName[r.GraphHash]; seen {
			networks = append(networks, words.Printable(other+" and "+r.Instance))
		} else {
			firstName[r.GraphHash] = r.Instance
		}
	}
	if networks != nil {
		note("the same network is there under two names, and counts as one graph: " + words.Some(networks, most))
	}
	if instances != nil {
		note("the same instance has several rows, and statistics count it once: " + words.Some(instances, most))
	}
}

// tellApart names two rows, with the first of their labels that differs.
func tellApart(a, b *results.Row) string {
	text := a.Label() + " and " + b.Label()
	if a.Label() != b.Label() {
		return words.Printable(text)
	}
	for _, label := range []struct {
		name string
		a, b results.Text
	}{
		{"datasets", a.Dataset, b.Dataset}, {"k", a.KGiven, b.KGiven}, {"costs", a.CostModel, b.CostModel},
		{"links", a.LinkModel, b.LinkModel}, {"safe", a.Safe, b.Safe},
	} {
		if label.a != label.b {
			return words.Printable(fmt.Sprintf("%s with the %s %s and %s", a.Label(), label.name, label.a, label.b))
		}
	}
	return words.Printable(a.Label() + " under different settings")
}
