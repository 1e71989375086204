package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"pliable/experiments/internal/algorithms"
	"pliable/experiments/results"
	"pliable/family"
	"pliable/internal/number/exact"
	"pliable/internal/text/words"
	"pliable/primaldual"
)

// An Algorithm is a way to find a cover, to be set beside WGMV.
type Algorithm struct {
	Name string
	// Cover returns link numbers. It must not change the instance, and should stop when ctx ends.
	Cover func(ctx context.Context, in *family.Instance) ([]int, error)

	builtin algorithms.Func
}

// Algorithms returns the built-in ones: greedy, wgmv-local, layers and rounding.
// Those that call WGMV break its ties as given.
func Algorithms(ties primaldual.Ties) []Algorithm {
	all := []Algorithm{
		{Name: "greedy", builtin: algorithms.Greedy}, {Name: "wgmv-local", builtin: algorithms.Local(ties)},
		{Name: "layers", builtin: algorithms.Layers(ties)}, {Name: "rounding", builtin: algorithms.Rounding},
	}
	for i, a := range all {
		all[i].Cover = func(ctx context.Context, in *family.Instance) ([]int, error) {
			found, err := a.builtin(ctx, in)
			return found.Links, err
		}
	}
	return all
}

// Run times the algorithm on a valid instance, and checks its answer. It returns the links if they
// are a cover. [results.AlgorithmRow.Of] completes the row with the labels and the ratio.
func (a Algorithm) Run(ctx context.Context, in *family.Instance) (row results.AlgorithmRow, cover []int) {
	var found algorithms.Found
	var err error
	start := time.Now()
	if a.builtin != nil {
		found, err = a.builtin(ctx, in)
	} else {
		found.Links, err = a.Cover(ctx, in)
	}
	row = results.AlgorithmRow{Algorithm: results.Text(a.Name), Seconds: time.Since(start).Seconds()}
	fail := func(status results.Status, format string, args ...any) (results.AlgorithmRow, []int) {
		row.Status, row.Detail = status, results.Text(fmt.Sprintf(format, args...))
		return row, nil
	}
	cover = slices.Compact(slices.Sorted(slices.Values(found.Links)))
	switch {
	case ctx.Err() != nil:
		return fail(results.TimeLimit, "stopped in %s", a.Name)
	case errors.Is(err, algorithms.ErrOtherFamily):
		return fail(results.Skipped, "%v", err)
	case err != nil:
		return fail(results.Error, "%v", err)
	case len(cover) > 0 && cover[0] < 0:
		return fail(results.Error, "there is no link %d; they are numbered 0 to %d", cover[0], len(in.Links)-1)
	case len(cover) > 0 && cover[len(cover)-1] >= len(in.Links):
		return fail(results.Error, "there is no link %d; they are numbered 0 to %d", cover[len(cover)-1], len(in.Links)-1)
	}
	if missed := algorithms.NewOracle(context.WithoutCancel(ctx), in)(cover); len(missed) > 0 {
		return fail(results.NoCover, "none of its links crosses the cut %s", words.Set(in.Nodes, missed[0]))
	}
	cost := new(big.Rat)
	for _, link := range cover { // more links than nodes could overflow a plain sum
		cost.Add(cost, big.NewRat(in.Links[link].Cost, 1))
	}
	cost.Mul(cost, cmp.Or(in.CostUnit, big.NewRat(1, 1)))
	row.Status, row.Cost = results.Covered, results.Number(exact.Decimal(cost))
	row.LeastRounded = results.Number(exact.Decimal(found.LeastRounded))
	return row, cover
}
