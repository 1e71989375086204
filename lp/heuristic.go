package lp

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"pliable/family"
)

// improve rounds x to a cover and improves that by exchanges.
func (t *search) improve(ctx context.Context, x []share) {
	x = slices.Clone(x)
	for i := range x {
		x[i].x *= 1 + 0.2*t.random.Float64()
	}
	slices.SortFunc(x, func(a, b share) int { return cmp.Compare(b.x, a.x) })
	for ctx.Err() == nil {
		var cover []int32
		left := t.known.all(nil)
		for _, e := range x {
			if t.meets(left, e.Link) {
				cover = append(cover, e.index)
				t.known.strike(left, e.Link)
			}
		}
		if slices.Max(left) != 0 {
			return
		}
		cover = t.exchange(ctx, cover)
		if t.total(cover) >= t.upper {
			return
		}
		// With F not listed, the cover may miss sets that are not known yet.
		var edges []family.Edge
		for _, e := range cover {
			edges = append(edges, family.Edge{U: t.in.Links[e].U, V: t.in.Links[e].V, Capacity: 1})
		}
		if t.known.complete || !t.discover(ctx, edges, 1) && ctx.Err() == nil {
			t.offer(cover)
			return
		}
	}
}

// offer keeps links if they are the best so far and do cover every known set.
func (t *search) offer(cover []int32) {
	left := t.known.all(nil)
	for _, e := range cover {
		t.known.strike(left, t.in.Links[e])
	}
	if cost := t.total(cover); cost < t.upper && slices.Max(left) == 0 {
		t.upper, t.best = cost, nil
		for _, e := range cover {
			t.best = append(t.best, int(e))
		}
	}
}

func (t *search) total(links []int32) (sum int64) {
	for _, e := range links {
		sum = min(sum+t.cost[e], ceiling-1)
	}
	return sum
}

// meets reports whether l covers one of the sets in words.
func (t *search) meets(words []uint64, l family.Link) bool {
	u, v := t.known.bits[l.U], t.known.bits[l.V]
	for w, word := range words {
		if word&(u[w]^v[w]) != 0 {
			return true
		}
	}
	return false
}

// A need is a word of the table's sets that depend on certain links.
type need struct {
	word int
	sets uint64
}

// needs returns, for each link of the cover, the sets that only it covers.
func (t *search) needs(cover []int32) [][]need {
	words := len(t.known.bits[0])
	once, twice := make([]uint64, words), make([]uint64, words)
	for _, e := range cover {
		u, v := t.known.bits[t.in.Links[e].U], t.known.bits[t.in.Links[e].V]
		for w := range once {
			twice[w] |= once[w] & (u[w] ^ v[w])
			once[w] |= u[w] ^ v[w]
		}
	}
	var all []need
	needs := make([][]need, len(cover))
	for i, e := range cover {
		u, v, from := t.known.bits[t.in.Links[e].U], t.known.bits[t.in.Links[e].V], len(all)
		for w := range once {
			if sets := (u[w] ^ v[w]) &^ twice[w]; sets != 0 {
				all = append(all, need{w, sets})
			}
		}
		needs[i] = all[from:]
	}
	return needs
}

// prune drops, dearest first, those of the candidates that the cover can spare.
func (t *search) prune(cover, candidates []int32) []int32 {
	candidates = slices.DeleteFunc(candidates, func(e int32) bool { return !slices.Contains(cover, e) })
	slices.SortStableFunc(candidates, func(a, b int32) int { return cmp.Compare(t.cost[b], t.cost[a]) })
	var staying [][2][]uint64
	for _, e := range cover {
		if l := t.in.Links[e]; !slices.Contains(candidates, e) {
			staying = append(staying, [2][]uint64{t.known.bits[l.U], t.known.bits[l.V]})
		}
	}
	var needy []need // the sets that only candidates cover
	t.known.open = t.known.all(t.known.open)
	for w, sets := range t.known.open {
		for i := 0; i < len(staying) && sets != 0; i++ {
			sets &^= staying[i][0][w] ^ staying[i][1][w]
		}
		if sets != 0 {
			needy = append(needy, need{w, sets})
		}
	}
	kept := slices.Clone(candidates)
	for _, drop := range candidates {
		needed := slices.ContainsFunc(needy, func(left need) bool {
			for _, e := range kept {
				if l := t.in.Links[e]; e != drop {
					left.sets &^= t.known.bits[l.U][left.word] ^ t.known.bits[l.V][left.word]
				}
			}
			return left.sets != 0
		})
		if dropped := func(e int32) bool { return e == drop }; !needed {
			cover, kept = slices.DeleteFunc(cover, dropped), slices.DeleteFunc(kept, dropped)
		}
	}
	return cover
}

// exchange buys one link and drops what that makes spare, while this saves cost.
func (t *search) exchange(ctx context.Context, cover []int32) []int32 {
	needs := t.needs(cover)
	var spare []int32
	for i, e := range cover {
		if len(needs[i]) == 0 {
			spare = append(spare, e)
		}
	}
	cover = t.prune(cover, spare)
	replaces := make([][]int32, len(t.open.links))
	for improved := true; improved && ctx.Err() == nil; {
		improved = false
		for i, sets := range t.needs(cover) {
			if len(sets) > 0 {
				t.replacements(cover[i], sets, replaces)
			}
		}
		for at, e := range t.open.links {
			if t.total(replaces[at]) > t.cost[e] && !slices.Contains(cover, e) {
				if other := t.prune(append(slices.Clone(cover), e), replaces[at]); t.total(other) < t.total(cover) {
					cover, improved = other, true
				}
			}
			replaces[at] = replaces[at][:0]
		}
	}
	return cover
}

// replacements notes old at each open link that covers all the given sets.
func (t *search) replacements(old int32, sets []need, replaces [][]int32) {
	table := t.known
	first := table.sets[64*sets[0].word+bits.TrailingZeros64(sets[0].sets)]
	for _, v := range first {
		for _, a := range t.open.at(int32(v)) {
			near, far := table.bits[v], table.bits[a.to]
			if !slices.ContainsFunc(sets, func(l need) bool { return l.sets&^(near[l.word]^far[l.word]) != 0 }) {
				replaces[a.place] = append(replaces[a.place], old)
			}
		}
	}
}
