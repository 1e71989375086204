package family

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"
)

// Explicit is a family given as a list. It need not be closed under complement.
type Explicit struct {
	sets  []Set
	index map[string]bool
}

// NewExplicit returns the family of the given sets. Their nodes may come in any
// order, and repeats count once.
func NewExplicit(sets []Set) *Explicit {
	f := &Explicit{index: make(map[string]bool, len(sets))}
	for _, s := range sets {
		s = slices.Compact(slices.Sorted(slices.Values(s)))
		if k := key(s); !f.index[k] {
			f.index[k] = true
			f.sets = append(f.sets, s)
		}
	}
	return f
}

// Contains looks s up.
func (f *Explicit) Contains(s Set) bool { return f.index[key(s)] }

// Sets yields the sets in the order given.
func (f *Explicit) Sets(context.Context) iter.Seq[Set] { return slices.Values(f.sets) }

func key(s Set) string {
	b := make([]byte, 0, len(s)+4)
	for _, v := range s {
		b = binary.AppendUvarint(b, uint64(v))
	}
	return string(b)
}

// Cuts lists the rows of (P): every set of the instance's family, but only one
// of two that are complements. It reports false if there are more than limit or
// if ctx ends first.
func (in *Instance) Cuts(ctx context.Context, limit int) ([]Set, bool) {
	var cuts []Set
	all := in.Family.Sets(ctx)
	small, paired := AsSmallCuts(in.Family)
	if paired {
		all = small.cuts(ctx)
	}
	seen := map[string]bool{}
	for s := range all {
		if !paired {
			if seen[key(s.Complement(len(in.Nodes)))] {
				continue
			}
			seen[key(s)] = true
		}
		if len(cuts) == limit || ctx.Err() != nil {
			return nil, false
		}
		cuts = append(cuts, s)
	}
	return cuts, ctx.Err() == nil
}
