package plain

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Study is the tables of a run that never was. Each of its Algorithms also has the cells of its instance's row
// that it has none of its own for.
type Study struct{ Rows, Algorithms, Timings []Row }

func cell[Number int | float64](x Number) string { return strconv.FormatFloat(float64(x), 'g', 15, 64) }

// Draw returns a study of two datasets with so many graphs each. It has time-outs, errors, instances with nothing
// to cover or no cover, missing bounds, rows that repeat an instance, and instances that differ only in the order
// of their links. The ratio is higher with unit costs, and rises with k.
func Draw(seed uint64, graphs int) Study {
	random := rand.New(rand.NewPCG(seed, 0))
	var s Study
	for graph := range 2 * graphs {
		for _, costs := range []string{"unit", "uniform:1-9"} {
			for excess := 1; excess <= 3; excess++ {
				r := labels(graph, costs, excess)
				s.add(r, random)
				if r["tied"] == "yes" && random.IntN(6) == 0 {
					turned := labels(graph, costs, excess)
					turned["order_hash"] += "t"
					turned["_instance"] += "t"
					turned["link_model"] = "turned.csv"
					s.add(turned, random)
				}
				if r["status"] == "optimal" && random.IntN(6) == 0 {
					s.repeat(r, random)
				}
			}
		}
	}
	return s
}

func labels(graph int, costs string, excess int) Row {
	lambda := 1 + graph/2%2
	k := lambda + excess
	r := Row{
		"dataset": []string{"east", "west"}[graph%2], "instance": fmt.Sprint("g", graph), "family": "small-cuts",
		"cost_model": costs, "link_model": "all", "ties": "first", "seed": cell(1 + graph/2), "drawn": "none",
		"n": cell(10 + 10*(graph/4%2)), "k": cell(k), "lambda": cell(lambda), "beta": cell((k - 1) / (lambda/2 + 1)),
		"graph_hash": fmt.Sprint("h", graph), "instance_hash": fmt.Sprint("h", graph, costs, k), "tied": "yes",
	}
	r["order_hash"], r["_instance"] = r["instance_hash"]+"o", r["instance_hash"]
	r["_graph"], r["_draw"], r["_excess"] = r["graph_hash"], r["graph_hash"], cell(excess)
	if costs != "unit" {
		r["drawn"], r["tied"], r["_draw"] = "costs", "no", "seed "+r["seed"]
	}
	return r
}

// add gives a row an outcome, and the algorithms theirs.
func (s *Study) add(r Row, random *rand.Rand) {
	optimum := float64(20 + random.IntN(20))
	slope := map[string]float64{"unit": 0.15, "uniform:1-9": 0.01}[r["cost_model"]]
	cost := optimum + math.Round(optimum*(slope*r.Number("_excess")+0.05*random.ExpFloat64()))
	lp := optimum - float64(random.IntN(8))/2
	dual := lp - float64(random.IntN(8))/4
	r["status"] = "optimal"
	if chance := random.IntN(40); chance < 5 {
		r["status"] = []string{"trivial", "infeasible", "error", "time_limit", "time_limit"}[chance]
	}
	switch r["status"] {
	case "trivial":
		r["wgmv_cost"], r["ilp_opt"], r["ratio"], r["ratio_lp"], r["ratio_dual"] = "0", "0", "1", "1", "1"
	case "optimal", "time_limit":
		r["wgmv_cost"], r["wgmv_dual"], r["lp_opt"] = cell(cost), cell(dual), cell(lp)
		r["ilp_opt"], r["ilp_lower"], r["ilp_upper"] = cell(optimum), cell(optimum), cell(optimum)
		r["ratio"], r["ratio_lp"], r["ratio_dual"] = cell(cost/optimum), cell(cost/lp), cell(cost/dual)
		r["integrality_gap"], r["bound_beta"] = cell(optimum/lp), cell(6-1/(r.Number("beta")+1))
		r["bound_best"] = map[bool]string{true: "2", false: "5"}[r["_excess"] == "1"]
		if random.IntN(60) == 0 {
			r["bound_beta"] = ""
		}
	}
	if r["status"] == "time_limit" {
		unsolve(r)
	}
	seconds := func() float64 { return float64(1+random.IntN(5000)) / 1000 }
	wgmv := seconds() / 1000
	r["_wgmv_seconds"], r["_lp_seconds"], r["_total_seconds"] = cell(wgmv), cell(seconds()/100), cell(seconds()+1)
	s.append(r)
	s.attempt(r, "wgmv", r["wgmv_cost"], wgmv)
	for i, name := range []string{"greedy", "mine"} {
		own := cell(max(optimum, cost+float64(random.IntN(5+4*i)-2)))
		if r["wgmv_cost"] == "" || r["wgmv_cost"] == "0" {
			own = r["wgmv_cost"]
		} else if random.IntN(12) == 0 {
			own = ""
		}
		s.attempt(r, name, own, seconds())
	}
}

// unsolve leaves a row with the bounds of its LP and of WGMV's cover.
func unsolve(r Row) {
	r["status"], r["ilp_opt"], r["ratio"], r["integrality_gap"] = "time_limit", "", "", ""
	r["ilp_lower"], r["ilp_upper"] = r["lp_opt"], r["wgmv_cost"]
}

// repeat adds the last row again under another name, perhaps unsolved, and in another order if it has no ties.
func (s *Study) repeat(r Row, random *rand.Rand) {
	again := maps.Clone(r)
	again["instance"] += " copy"
	if r["tied"] == "no" {
		again["order_hash"] += "c"
	}
	if random.IntN(2) == 0 {
		unsolve(again)
	}
	attempts := Where(s.Algorithms, "_instance", r["_instance"])
	s.append(again)
	for _, a := range attempts {
		s.attempt(again, a["algorithm"], a["cost"], a.Number("_seconds"))
	}
}

func (s *Study) append(r Row) {
	timing := Row{"list_seconds": "0.001", "ilp_seconds": "0"}
	for _, column := range strings.Fields("dataset instance cost_model link_model seed k status ties") {
		timing[column] = r[column]
	}
	for _, column := range []string{"wgmv_seconds", "lp_seconds", "total_seconds"} {
		timing[column] = r["_"+column]
	}
	s.Rows, s.Timings = append(s.Rows, r), append(s.Timings, timing)
}

// attempt adds an algorithm's row on the last instance. Its status stays the instance's, for [Once] and [Counted].
func (s *Study) attempt(r Row, name, cost string, seconds float64) {
	a := maps.Clone(r)
	a["algorithm"], a["cost"], a["row"], a["_seconds"], a["ratio"] = name, cost, cell(len(s.Rows)), cell(seconds), ""
	if cost != "" && r["ilp_opt"] != "" {
		a["ratio"] = cell(a.Number("cost") / max(1, r.Number("ilp_opt")))
	}
	s.Algorithms = append(s.Algorithms, a)
}

// Write stores the study as a folder without a manifest. shuffle may put the lines of each table in another order.
func (s Study) Write(dir string, shuffle func([]Row)) (err error) {
	var attempts, times []Row
	for _, a := range s.Algorithms {
		a = maps.Clone(a)
		a["status"] = map[bool]string{true: "ok", false: "error"}[a["cost"] != ""]
		attempts = append(attempts, a)
		times = append(times, Row{"row": a["row"], "algorithm": a["algorithm"], "seconds": a["_seconds"]})
	}
	for name, rows := range map[string][]Row{
		"results.csv": s.Rows, "timings.csv": s.Timings, "algorithms.csv": attempts, "algorithm_timings.csv": times,
	} {
		if rows == nil {
			continue
		}
		rows = slices.Clone(rows)
		shuffle(rows)
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), CSV(rows), 0o600))
	}
	return err
}
