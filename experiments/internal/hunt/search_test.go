package hunt

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"pliable/experiments"
	"pliable/experiments/results"
	"pliable/primaldual"
)

// proved returns the ratio of some copies of a gadget, after checking all that a find promises.
func proved(t *testing.T, g gadget, c Cell, copies int) float64 {
	t.Helper()
	in := g.instance(t.Context(), c, copies)
	result, err := experiments.Compare(t.Context(), in, experiments.Options{})
	lambda := results.Number(strconv.FormatInt(c.Lambda, 10))
	if err != nil || result.Certificate.Verify() != nil ||
		result.Row.Lambda != lambda || !takesAnyOrder(in, result.Certificate) {
		t.Fatalf("%+v: %+v, %v", c, result.Row, err)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 5 {
		random.Shuffle(len(in.Links), func(i, j int) { in.Links[i], in.Links[j] = in.Links[j], in.Links[i] })
		if again, err := primaldual.Solve(t.Context(), in); err != nil ||
			in.Cost(again.Cover) != result.Certificate.WGMV.Cost {
			t.Fatalf("%+v: the order of the links matters", c)
		}
	}
	return result.Row.Ratio.Float()
}

func TestOneRoundFromScratchBeatsTheFloor(t *testing.T) {
	r := round{Cell: Cell{3, 1}, Seed: 1, Best: leaf(1)}
	if ratio := proved(t, r.run(t.Context()).Best, r.Cell, 6); ratio <= 2.5 {
		t.Errorf("the ratio is %v", ratio)
	}
}
