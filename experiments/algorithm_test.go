package experiments_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"pliable/datasets"
	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/families/brute"
	"pliable/primaldual"
)

func TestAlgorithmsFindCoversWithinTheirGuarantees(t *testing.T) {
	brute.Check(t, 400, func(t *rapid.T) {
		c := brute.Any(t, 7)
		wgmv, err := primaldual.Solve(t.Context(), c.Instance)
		if err != nil {
			return
		}
		_, small := c.Family.(family.SmallCuts)
		for _, a := range experiments.Algorithms(primaldual.Ties{}) {
			row, cover := a.Run(t.Context(), c.Instance)
			var links []family.Link
			for _, link := range cover {
				links = append(links, c.Links[link])
			}
			switch cost := c.Cost(cover); {
			case a.Name == "layers" && !small:
				if row.Status != results.Skipped {
					t.Fatalf("layers gives %+v", row)
				}
			case row.Status != results.Covered || len(brute.Uncovered(c.Sets, links)) > 0 || string(row.Cost) != strconv.FormatInt(cost, 10):
				t.Fatalf("%s gives %+v", a.Name, row)
			case a.Name == "wgmv-local" && cost > c.Cost(wgmv.Cover):
				t.Fatalf("local search costs %d, above WGMV", cost)
			case a.Name == "rounding" && cost > 0 && !(float64(cost)*row.LeastRounded.Float() <= float64(c.Optimum())*(1+1e-9)):
				t.Fatalf("rounding up %s costs %d, where the optimum is %d", row.LeastRounded, cost, c.Optimum())
			}
		}
	})
}

func TestAnAnswerThatIsNoCoverIsNamed(t *testing.T) {
	in, err := datasets.Load(t.Context(), "cycle:n=4", datasets.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for want, links := range map[string][]int{"not_a_cover: none of its links crosses the cut {": {0}, "error: there is no link 6": {1, 6}, "ok: ": {1, 4, 4}} {
		own := experiments.Algorithm{Name: "own", Cover: func(context.Context, *family.Instance) ([]int, error) { return links, nil }}
		if row, _ := own.Run(t.Context(), in.Instance); !strings.HasPrefix(fmt.Sprint(row.Status, ": ", row.Detail), want) {
			t.Errorf("%v gives %+v, want %s", links, row, want)
		}
	}
}

func ExampleAlgorithm() {
	in, _ := datasets.Load(context.Background(), "cycle:n=4", datasets.Options{Costs: "unit"})
	everything := experiments.Algorithm{Name: "everything", Cover: func(_ context.Context, in *family.Instance) (links []int, err error) {
		for link := range in.Links {
			links = append(links, link)
		}
		return links, nil
	}}
	exact, _ := experiments.Compare(context.Background(), in.Instance, experiments.Options{})
	row, _ := everything.Run(context.Background(), in.Instance)
	row.Of(&exact.Row)
	fmt.Println(row.Status, row.Cost, row.Ratio)
	// Output: ok 6 3
}
