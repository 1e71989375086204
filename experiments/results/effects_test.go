package results

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pliable/internal/number/bounds"
)

func integer(x int) Number { return Number(fmt.Sprint(x)) }

// simulate draws networks at three λ, each with three k. A network has a large and skewed effect of its own.
func simulate(random *rand.Rand, draws int, noise float64, planted func(lambda, excess int) float64) (rows []Row) {
	for lambda := 1; lambda <= 3; lambda++ {
		for draw := range draws {
			own := 0.1 * random.ExpFloat64()
			for excess := 1; excess <= 3; excess++ {
				rows = append(rows, Row{
					Dataset: "d", Instance: Text(fmt.Sprint("mesh:lambda=", lambda)), Seed: integer(1000*lambda + draw),
					CostModel: "unit", Ties: "first", Status: Optimal, N: "16", K: integer(lambda + excess),
					Lambda: integer(lambda), Beta: integer(int(bounds.Beta(int64(lambda+excess), int64(lambda)))),
					Ratio: number(1 + own + noise*random.ExpFloat64() + planted(lambda, excess)),
				})
			}
		}
	}
	return rows
}

func flat(int, int) float64 { return 0 }

func effectOf(t *testing.T, rows []Row, factor string) Effect {
	t.Helper()
	effects := Effects(rows)
	at := slices.IndexFunc(effects, func(e Effect) bool { return e.Factor == factor })
	if at < 0 {
		t.Fatalf("no row for %s in %v", factor, effects)
	}
	return effects[at]
}

func TestWithoutAnEffectFewStudiesFindAny(t *testing.T) {
	const studies = 100
	random, wrong := rand.New(rand.NewPCG(1, 1)), 0
	for range studies {
		if slices.ContainsFunc(Effects(simulate(random, 10, 0.05, flat)), func(e Effect) bool {
			return e.Verdict == HasEffect
		}) {
			wrong++
		}
	}
	if t.Logf("%d of %d", wrong, studies); wrong > risk*studies {
		t.Errorf("%d of %d studies find an effect", wrong, studies)
	}
}

func TestAHumpIsFoundThoughTheEndsAgree(t *testing.T) {
	random, confounded := rand.New(rand.NewPCG(1, 2)), 0
	for range 10 {
		rows := simulate(random, 40, 0.02, func(lambda, _ int) float64 { return []float64{0, 0.2, 0}[lambda-1] })
		if e := effectOf(t, rows, "lambda"); e.Verdict != HasEffect || e.From != "2" && e.To != "2" {
			t.Errorf("%+v", e)
		}
		if e := effectOf(t, rows, "k"); e.Verdict == HasEffect { // k rises with λ, which is held
			confounded++
		}
	}
	if confounded > 2 { // one study in twenty may err
		t.Errorf("%d of 10 studies blame k", confounded)
	}
}

func TestPairingFindsAnEffectFarBelowTheSpreadOfNetworks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	for range 10 {
		rows := simulate(random, 40, 0.005, func(_, excess int) float64 { return 0.01 * float64(excess) })
		e := effectOf(t, rows, "excess")
		if e.Verdict != HasEffect || e.From != "1" || e.To != "3" || e.Low.Float() > 0.02 || e.High.Float() < 0.02 {
			t.Errorf("%+v", e)
		}
	}
}

func TestNoneTakesANarrowInterval(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	for noise, want := range map[float64]string{0.005: NoEffect, 0.2: Undecided} {
		if e := effectOf(t, simulate(random, 20, noise, flat), "excess"); e.Verdict != want {
			t.Errorf("with noise %g: %+v", noise, e)
		}
	}
	if e := effectOf(t, simulate(random, 3, 0, flat), "excess"); e.Verdict != Undecided || e.Low != "" {
		t.Errorf("with nine networks: %+v", e)
	}
}

// The instances with high ratios time out at one λ, so the mean of its solved rows is low.
func TestUnsolvedRowsCannotMakeAnEffect(t *testing.T) {
	rows := simulate(rand.New(rand.NewPCG(1, 5)), 300, 0.01, flat)
	for i := range rows {
		if r := &rows[i]; r.Lambda == "3" && r.Ratio.Float() > 1.08 {
			r.Status, r.WGMVCost, r.ILPLower, r.ILPUpper, r.Ratio = TimeLimit, r.Ratio, "0.9", r.Ratio, ""
		}
	}
	if e := effectOf(t, rows, "lambda"); e.Verdict != Undecided || e.Unsolved == 0 {
		t.Errorf("%+v", e)
	}
	solved := slices.DeleteFunc(rows, func(r Row) bool { return r.Ratio == "" })
	if e := effectOf(t, solved, "lambda"); e.Verdict != HasEffect {
		t.Errorf("the test plants no bias: %+v", e)
	}
}

func TestCostModelsOfDifferentNetworksAreNotCompared(t *testing.T) {
	var rows []Row
	for i := range 60 {
		rows = append(rows, Row{
			Instance: Text(fmt.Sprint("network", i)), Seed: integer(i), Status: Optimal, N: "9", K: "2", Lambda: "1",
			CostModel: []Text{"unit", "distance"}[i%2], Ratio: []Number{"1.5", "1"}[i%2],
		})
	}
	if e := effectOf(t, rows, "cost_model"); e.Verdict != Undecided || e.Comparisons != 0 {
		t.Errorf("%+v", e)
	}
}

func TestManySizesAreComparedInRanges(t *testing.T) {
	var rows []Row
	for n := 1; n <= 80; n++ {
		rows = append(rows, Row{
			Instance: Text(fmt.Sprint("network", n)), Status: Optimal, N: integer(n), Ratio: number(1 + float64(n)/100),
		})
	}
	if e := effectOf(t, rows, "n"); e.Verdict != HasEffect || e.From != "1..20" || e.To != "61..80" {
		t.Errorf("%+v", e)
	}
}
