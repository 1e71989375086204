package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"pliable/certificate"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/internal/exact"
	"pliable/internal/store"
	"pliable/internal/words"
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
	}{{"%s nodes", r.N}, {"%s edges", r.Edges}, {"%s links", r.Links}, {"k = %s", r.K}, {"λ = %s", r.Lambda}, {"β = %s", r.Beta}, {"%s cuts to cover", r.FamilySize}} {
		if fact.value != "" {
			facts = append(facts, fmt.Sprintf(fact.format, fact.value))
		}
	}
	return fmt.Sprintf("%s (%s)\n%s", words.Printable(r.Instance), r.Family, strings.Join(facts, ", "))
}

func printComparison(w io.Writer, result *experiments.Result) error {
	r, t := &result.Row, words.Table(w)
	say(t, "%s\n", headline(r))
	if r.WGMVCost != "" && r.Status != results.Trivial {
		say(t, "\tvalue\tWGMV / value")
		say(t, "WGMV's cover\t%s\t", r.WGMVCost)
		if r.ILPOpt != "" {
			say(t, "Optimum (proved)\t%s\t%s", r.ILPOpt, short(r.Ratio, 4))
		} else {
			cost := r.WGMVCost.Float()
			say(t, "Optimum (not proved)\t%s to %s\t%.4f to %.4f", r.ILPLower, r.ILPUpper, max(1, cost/max(r.ILPUpper.Float(), 1e-308)), max(1, cost/max(r.ILPLower.Float(), 1e-308)))
		}
		if r.LPOpt != "" {
			say(t, "LP optimum\t%s\t%s", r.LPOpt, short(r.RatioLP, 4))
		}
		say(t, "WGMV's dual\t%s\t%s\n", r.WGMVDual, short(r.RatioDual, 4))
		switch {
		case r.BoundBeta != "":
			say(t, "The ratio is proven to be at most %.4g; the bound from β is %s.", r.BoundBest.Float(), short(r.BoundBeta, 3))
		case r.BoundBest != "":
			say(t, "The ratio is proven to be at most %s.", r.BoundBest)
		default:
			say(t, "No bound on the ratio is claimed for this family.")
		}
	}
	say(t, "Status: %s", strings.TrimSuffix(string(r.Status)+": "+words.Printable(r.Detail), ": "))
	if c := result.Certificate; c != nil && c.WGMV != nil && len(c.WGMV.Cover) > 0 {
		printLinks(t, c, r.ILPOpt != "")
	}
	return t.Flush()
}

func printLinks(t io.Writer, c *certificate.Certificate, proved bool) {
	const most = 200
	heading, best := "", []int(nil)
	if c.ILP != nil {
		if heading, best = "best found", c.ILP.Cover; proved {
			heading = "optimum"
		}
	}
	links := slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.WGMV.Cover, best))))
	mark := func(cover []int, link int) string {
		if slices.Contains(cover, link) {
			return "x"
		}
		return ""
	}
	say(t, "\nLink\tcost\tWGMV\t%s", heading)
	for i, l := range namedLinks(c, links[:min(len(links), most)]) {
		say(t, "%s – %s\t%s\t%s\t%s", words.Printable(l.Source), words.Printable(l.Target), l.Cost, mark(c.WGMV.Cover, links[i]), mark(best, links[i]))
	}
	if len(links) > most {
		say(t, "and %d more; --format json lists them all", len(links)-most)
	}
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
		named[i] = namedLink{in.Nodes[l[0]], in.Nodes[l[1]], json.Number(exact.Decimal(new(big.Rat).Mul(big.NewRat(l[2], 1), in.CostUnit)))}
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

// printJSON prints the row's columns, the exact fractions, and both covers.
func printJSON(w io.Writer, result *experiments.Result) error {
	var o object
	for field, cell := range reflect.ValueOf(result.Row).Fields() {
		value := cell.Interface()
		if number, ok := value.(results.Number); ok {
			if value = json.Number(number); number == "" {
				value = nil
			}
		}
		o = append(o, member{field.Tag.Get("csv"), value})
	}
	if c := result.Certificate; c != nil && c.WGMV != nil {
		v := c.Values()
		o = append(o, member{"exact", object{
			{"wgmv_cost", v.Cost}, {"wgmv_dual", v.Dual}, {"lp_opt", v.LP}, {"ilp_opt", v.Opt},
			{"ratio", exact.Quotient(v.Cost, v.Opt)}, {"ratio_lp", exact.Quotient(v.Cost, v.LP)},
			{"ratio_dual", exact.Quotient(v.Cost, v.Dual)}, {"integrality_gap", exact.Quotient(v.Opt, v.LP)},
		}}, member{"wgmv_links", namedLinks(c, c.WGMV.Cover)})
		if c.ILP != nil {
			o = append(o, member{"ilp_links", namedLinks(c, c.ILP.Cover)})
		}
	}
	return store.EncodeJSON(w, o)
}
