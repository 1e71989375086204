package lp

import (
	"math"
	"slices"
	"testing"

	"pliable/family"
)

func TestPruneIgnoresCandidatesOutsideTheCover(t *testing.T) {
	in := &family.Instance{Nodes: make([]string, 2), Links: []family.Link{{V: 1, Cost: 5}, {V: 1, Cost: 1}}, Family: family.SmallCuts{N: 2, K: 1}}
	cuts, _ := in.Cuts(t.Context(), math.MaxInt)
	s := &search{Solver: NewSolver(t.Context(), in, cuts, []int{0})}
	defer s.Close()
	if cover := s.prune([]int32{0}, []int32{0, 1}); !slices.Equal(cover, []int32{0}) {
		t.Errorf("the cover became %v", cover)
	}
}
