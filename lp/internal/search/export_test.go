package search

import (
	"context"
	"math"

	"pliable/certificate"
	"pliable/lp/internal/relax"
)

// RunAfterCounting is Run with the fewest links of a cover as a row from the start.
func RunAfterCounting(ctx context.Context, lp *relax.Relaxation, cover []int) *certificate.ILP {
	t := start(lp, cover, nil)
	t.counter = t.newCounter(0)
	for t.counter.goesOn(ctx) {
		t.counter.step(ctx)
	}
	t.consultCounter(ctx)
	return t.finish(ctx, math.MaxInt)
}
