package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"pliable/certificate"
	"pliable/cmd/experiments/internal/hunt"
	"pliable/datasets"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/files"
	"pliable/internal/number/exact"
	"pliable/internal/text/words"
)

// short writes a number to so many decimals, or a dash if it is unknown.
func short(x results.Number, decimals int) string {
	if x == "" {
		return "-"
	}
	return fmt.Sprintf("%.*f", decimals, x.Float())
}

// headline describes a row's instance.
func headline(r *results.Row) string {
	var facts []string
	for _, fact := range []struct {
		format string
		value  results.Number
	}{
		{"%s nodes", r.N}, {"%s edges", r.Edges}, {"%s links", r.Links},
		{"k = %s", r.K}, {"p = %s", r.P}, {"q = %s", r.Q}, {"λ = %s", r.Lambda}, {"β = %s", r.Beta},
		{"%s cuts to cover", r.FamilySize},
	} {
		if fact.value != "" {
			facts = append(facts, fmt.Sprintf(fact.format, fact.value))
		}
	}
	return fmt.Sprintf("%s (%s)\n%s", words.Printable(r.Instance), r.Family, strings.Join(facts, ", "))
}

// coverIsNotEnough reports whether some small cut lacks more than the capacity of one link.
func coverIsNotEnough(r *results.Row) bool {
	return r.Family == datasets.SmallCuts && r.WGMVCost != "" && r.Excess().Float() > 1
}

func printComparison(w io.Writer, result *solution) error {
	r, t := &result.Row, words.Table(w)
	say(t, "%s\n", headline(r))
	if r.WGMVCost != "" && r.Status != results.Trivial {
		say(t, "\tvalue\tWGMV / value")
		say(t, "WGMV's cover\t%s\t", r.WGMVCost)
		if r.ILPOpt != "" {
			say(t, "Optimum (proved)\t%s\t%s", r.ILPOpt, short(r.Ratio, 4))
		} else {
			const nearZero = 1e-308 // so that 0/0 comes out as a ratio of 1
			ratioTo := func(bound results.Number) float64 {
				return max(1, r.WGMVCost.Float()/max(bound.Float(), nearZero))
			}
			say(t, "Optimum (not proved)\t%s to %s\t%.4f to %.4f",
				r.ILPLower, r.ILPUpper, ratioTo(r.ILPUpper), ratioTo(r.ILPLower))
		}
		if r.LPOpt != "" {
			say(t, "LP optimum\t%s\t%s", r.LPOpt, short(r.RatioLP, 4))
		}
		say(t, "WGMV's dual\t%s\t%s\n", r.WGMVDual, short(r.RatioDual, 4))
		switch {
		case r.BoundBeta != "":
			say(t, "The ratio is proven to be at most %.4g; the bound from β is %s.",
				r.BoundBest.Float(), short(r.BoundBeta, 3))
		case r.BoundBest != "":
			say(t, "The ratio is proven to be at most %s.", r.BoundBest)
		default:
			say(t, "No bound on the ratio is claimed for this family.")
		}
	}
	if r.Status == results.Optimal {
		say(t, "Status: solved; the optimum is proved")
	} else {
		say(t, "Status: %s", strings.TrimSuffix(string(r.Status)+": "+words.Printable(r.Detail), ": "))
	}
	if coverIsNotEnough(r) {
		say(t, "\nOne link covers a cut, however far it is below k, "+
			"so a cover need not make the network %s-edge-connected.", r.K)
		say(t, "For that, run experiments connect with the same network, links and --k.")
	}
	if result.others != nil {
		say(t, "\nAlgorithm\tcost\tcost / optimum\tseconds\t")
	}
	for _, other := range result.others {
		a, remark := other.Row, string(other.Row.Status)+": "+words.Printable(other.Row.Detail)
		if a.LeastRounded != "" {
			remark = "the least x rounded up is " + short(a.LeastRounded, 4)
		} else if a.Status == results.Covered {
			remark = ""
		}
		say(t, "%s\t%s\t%s\t%.3f\t%s", a.Algorithm, cmp.Or(a.Cost, "-"), short(a.Ratio, 4), a.Seconds, remark)
	}
	if r.WGMVCost != "" && r.Status != results.Trivial {
		printLinks(t, result)
	}
	return t.Flush()
}

// A cover is a set of links with the name of its column in a file, and in the terminal.
type cover struct {
	column, title string
	links         family.Set
}

// covers returns the known ones, and all their links.
func (s *solution) covers() (covers []cover, links []int) {
	add := func(column, title string, own []int) {
		covers = append(covers, cover{column: column, title: title, links: slices.Sorted(slices.Values(own))})
		links = append(links, own...)
	}
	c := s.Certificate
	if c.WGMV != nil {
		add("wgmv", "WGMV", c.WGMV.Cover)
	}
	if c.ILP != nil && s.Row.ILPOpt != "" {
		add("optimum", "optimum", c.ILP.Cover)
	} else if c.ILP != nil {
		add("best_found", "best found", c.ILP.Cover)
	}
	for _, other := range s.others {
		if name := string(other.Row.Algorithm); other.Row.Status == results.Covered {
			add(name, name, other.Links)
		}
	}
	slices.Sort(links)
	return covers, slices.Compact(links)
}

// marks says of each cover whether it has a link.
func marks(covers []cover, link int, yes, no string) []string {
	cells := slices.Repeat([]string{no}, len(covers))
	for i, c := range covers {
		if c.links.Has(link) {
			cells[i] = yes
		}
	}
	return cells
}

func printLinks(t io.Writer, s *solution) {
	const most = 200
	covers, links := s.covers()
	header := []string{"Link", "cost"}
	for _, c := range covers {
		header = append(header, c.title)
	}
	say(t, "\n%s", strings.Join(header, "\t"))
	for i, l := range namedLinks(s.Certificate, links[:min(len(links), most)]) {
		say(t, "%s – %s\t%s\t%s", words.Printable(l.Source), words.Printable(l.Target), l.Cost,
			strings.Join(marks(covers, links[i], "x", ""), "\t"))
	}
	if len(links) > most {
		say(t, "and %d more; --write-links lists them all", len(links)-most)
	}
}

// writeLinks names the nodes by their ids, so that --cover and --links can read the file.
func writeLinks(path string, s *solution) error {
	covers, links := s.covers()
	header := []string{"source", "target", "cost"}
	for _, c := range covers {
		column := c.column
		for slices.ContainsFunc(header, func(taken string) bool { return strings.EqualFold(taken, column) }) {
			column = "algorithm_" + column
		}
		header = append(header, column)
	}
	ids, table := s.loaded.Load().IDs, []byte(strings.Join(header, ",")+"\n")
	for i, l := range namedLinks(s.Certificate, links) {
		ends := s.Certificate.Instance.Links[links[i]]
		cells := []string{hunt.NameCell(ids[ends[0]]), hunt.NameCell(ids[ends[1]]), string(l.Cost)}
		table = fmt.Appendln(table, strings.Join(append(cells, marks(covers, links[i], "1", "0")...), ","))
	}
	return files.WriteBytes(path, table)
}

type namedLink struct {
	Source string      `json:"source"`
	Target string      `json:"target"`
	Cost   json.Number `json:"cost"`
}

func namedLinks(c *certificate.Certificate, links []int) []namedLink {
	in, named := &c.Instance, make([]namedLink, len(links))
	for i, link := range links {
		l := in.Links[link]
		cost := exact.Decimal(new(big.Rat).Mul(big.NewRat(l[2], 1), in.CostUnit))
		named[i] = namedLink{Source: in.Nodes[l[0]], Target: in.Nodes[l[1]], Cost: json.Number(cost)}
	}
	return named
}

// object is a JSON object that keeps the order of its keys.
type object []member

type member struct {
	key   string
	value any
}

func (o object) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, m := range o {
		value, err := json.Marshal(m.value)
		if err != nil {
			return nil, err
		}
		members = append(members, fmt.Appendf(nil, "%q:%s", m.key, value))
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

// columnsOf returns a row's cells by the names of their columns.
func columnsOf(row any) (o object) {
	for field, cell := range reflect.ValueOf(row).Fields() {
		name, value := field.Tag.Get("csv"), cell.Interface()
		if name == "-" {
			continue
		}
		if number, isNumber := value.(results.Number); isNumber && number == "" {
			value = nil
		} else if isNumber {
			value = json.Number(number)
		}
		o = append(o, member{name, value})
	}
	return o
}

// fractionsOf returns the exact values of a certificate, by the names of their columns.
func fractionsOf(c *certificate.Certificate) object {
	v := c.Values()
	return object{
		{"wgmv_cost", v.Cost}, {"wgmv_dual", v.Dual}, {"lp_opt", v.LP}, {"ilp_opt", v.Opt},
		{"ratio", exact.Quotient(v.Cost, v.Opt)}, {"ratio_lp", exact.Quotient(v.Cost, v.LP)},
		{"ratio_dual", exact.Quotient(v.Cost, v.Dual)}, {"integrality_gap", exact.Quotient(v.Opt, v.LP)},
	}
}

// printJSON prints the row's columns, the exact fractions, and the covers.
func printJSON(w io.Writer, result *solution) error {
	o := columnsOf(result.Row)
	if c := result.Certificate; c != nil && c.WGMV != nil {
		o = append(o, member{"exact", fractionsOf(c)}, member{"wgmv_links", namedLinks(c, c.WGMV.Cover)})
		if c.ILP != nil {
			o = append(o, member{"ilp_links", namedLinks(c, c.ILP.Cover)})
		}
	}
	var others []object
	for _, other := range result.others {
		own := slices.DeleteFunc(columnsOf(other.Row), func(m member) bool {
			return !slices.Contains([]string{"algorithm", "status", "cost", "ratio", "least_rounded", "detail"}, m.key)
		})
		own = append(own, member{"seconds", other.Row.Seconds})
		others = append(others, append(own, member{"links", namedLinks(result.Certificate, other.Links)}))
	}
	if others != nil {
		o = append(o, member{"algorithms", others})
	}
	return files.EncodeJSON(w, o)
}
