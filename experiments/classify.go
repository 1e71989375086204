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
	open := kind == certificate.Explicit || kind == certificate.Flexible
	if !open && !c.LeastBeta {
		return
	}
	class := analysis.Classify(ctx, c.in)
	if class.Beta > 0 {
		c.Row.BetaLeast = results.Number(strconv.FormatInt(class.Beta, 10))
	}
	if ratio := class.Ratio(); open && ratio != nil {
		c.Row.BoundBest = results.Number(exact.Decimal(ratio))
		if class.Beta > 0 && (ratio.Cmp(big.NewRat(2, 1)) == 0 || class.GammaPliable.Answer == analysis.Yes && class.Sparse.Answer == analysis.Yes) {
			c.Row.BoundBeta = results.Number(exact.Decimal(bounds.OfBeta(class.Beta)))
		}
	}
}
