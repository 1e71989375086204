package primaldual

import (
	"math/big"
	"slices"

	"pliable/family"
	"pliable/internal/number/exact"
)

// A Dual is one positive variable of (D), in the instance's cost unit.
type Dual struct {
	Set family.Set
	Y   *big.Rat

	// Holds is set only by [Ties.SolveCompact]. The variable's set is then Set together
	// with the sets of these earlier variables.
	Holds []int
}

// duals collects y.
type duals struct {
	list  []Dual
	total exact.Num
}

// record enters a variable and returns its number.
func (d *duals) record(set family.Set, holds []int, value exact.Num) int {
	d.list = append(d.list, Dual{Set: set, Y: new(big.Rat).Set(value.Rat()), Holds: holds})
	d.total = d.total.Add(value)
	return len(d.list) - 1
}

// writtenOut returns how many nodes the sets have together.
func writtenOut(list []Dual) (total int) {
	sizes := make([]int, len(list))
	for i, d := range list {
		sizes[i] = len(d.Set)
		for _, held := range d.Holds {
			sizes[i] += sizes[held]
		}
		total += sizes[i]
	}
	return total
}

// writeOut gives each variable its whole set.
func writeOut(list []Dual) {
	for i, d := range list {
		if d.Holds == nil {
			continue
		}
		var set family.Set
		for _, held := range d.Holds {
			set = append(set, list[held].Set...)
		}
		set = append(set, d.Set...)
		slices.Sort(set)
		list[i] = Dual{Set: set, Y: d.Y}
	}
}
