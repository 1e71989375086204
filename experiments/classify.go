package experiments

import (
	"context"
	"math/big"

	"pliable/certificate"
	"pliable/internal/claims"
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
		c.Row.BetaLeast = claims.Whole(class.Beta)
	}
	ratio := class.Ratio()
	if kind != certificate.Explicit || ratio == nil {
		return
	}
	if c.Row.BoundBest = claims.Number(ratio); !ratio.IsInt() {
		c.Row.BoundBeta = c.Row.BoundBest
	} else if ratio.Cmp(big.NewRat(2, 1)) == 0 && class.Beta > 0 {
		c.Row.BoundBeta = claims.Number(claims.BetaBound(class.Beta))
	}
}
