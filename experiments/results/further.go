package results

import (
	"cmp"
	"math/big"
	"slices"
)

// IsFurther reports whether the row has proved more than another about the same instance. This one
// rule decides which row stands after a retry, in a merge, and in a table of several folders.
//
// A row with a certificate beats one without. Then an optimum decides, then the higher lower
// bound, the lower upper bound, the other values that are known, and last the status.
func (r *Row) IsFurther(other *Row) bool {
	return 0 < cmp.Or(
		byKnown(r.Certificate, other.Certificate),
		byKnown(r.ILPOpt, other.ILPOpt),
		byKnown(r.WGMVCost, other.WGMVCost),
		byValue(r.ILPLower, other.ILPLower),
		byValue(other.ILPUpper, r.ILPUpper),
		byKnown(r.LPOpt, other.LPOpt),
		byKnown(r.BetaLeast, other.BetaLeast),
		byKnown(r.FamilySize, other.FamilySize),
		byStatus(r.Status, other.Status),
	)
}

// IsFurther is as for a [Row]: a cover beats none, and of two covers the cheaper one wins.
func (a *AlgorithmRow) IsFurther(other *AlgorithmRow) bool {
	return 0 < cmp.Or(byStatus(a.Status, other.Status), byValue(other.Cost, a.Cost))
}

// statuses go from the one that says least to the one that says most.
var statuses = []Status{
	Error, NoCover, MemoryLimit, TimeLimit, Skipped, Approximate, Infeasible, Trivial, Optimal, Covered,
}

func byStatus(a, b Status) int { return slices.Index(statuses, a) - slices.Index(statuses, b) }

func byKnown[Cell ~string](a, b Cell) int { return min(len(a), 1) - min(len(b), 1) }

// byValue compares exactly, and is 0 unless both are known.
func byValue(a, b Number) int {
	if a == b {
		return 0
	}
	x, _ := new(big.Rat).SetString(string(a))
	y, _ := new(big.Rat).SetString(string(b))
	if x == nil || y == nil {
		return 0
	}
	return x.Cmp(y)
}
