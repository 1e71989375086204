package experiments

import (
	"context"
	"math/big"
	"strconv"

	"pliable/certificate"
	"pliable/experiments/results"
	"pliable/internal/bounds"
	"pliable/internal/exact"
	"pliable/primaldual/analysis"
)

// classify finds the bounds of a family that no theorem speaks for, and the least β.
func (c *comparison) classify(ctx context.Context) {
	kind := c.Certificate.Instance.Family.Kind
	if kind != certificate.Explicit && !c.LeastBeta {
		return
	}
	class := analysis.Classify(ctx, c.in)
	if class.Beta > 0 {
		c.Row.BetaLeast = results.Number(strconv.FormatInt(class.Beta, 10))
	}
	ratio := class.Ratio()
	if kind != certificate.Explicit || ratio == nil {
		return
	}
	if c.Row.BoundBest = results.Number(exact.Decimal(ratio)); !ratio.IsInt() {
		c.Row.BoundBeta = c.Row.BoundBest
	} else if ratio.Cmp(big.NewRat(2, 1)) == 0 && class.Beta > 0 {
		c.Row.BoundBeta = results.Number(exact.Decimal(bounds.OfBeta(class.Beta)))
	}
}
