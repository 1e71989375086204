package separate

import (
	"math/bits"
	"slices"

	"pliable/family"
)

// The right side of a partition inequality with p parts is p - ν, and finding ν is a set-packing problem.
// This file solves it by backtracking, within a limit on the work. One change raises ν by at most 1, so it
// only has to decide whether a new block avoids ν disjoint old ones.

// maskBits is the most parts that a union can name.
const maskBits = 64

// hasPart reports whether a union has part i.
func hasPart(union uint64, i int) bool { return union>>i&1 == 1 }

// A packing keeps ν, the most disjoint blocks, while a partition gains parts and
// near pairs. A block is a union of parts that is connected through near parts
// and is not in F. Unions are bit masks.
type packing struct {
	parts  []family.Set
	near   []uint64
	blocks []uint64 // among them all the minimal ones
	nu     int
	work   int // steps left; without any, every change is refused

	family  family.Family
	edges   [][]family.Edge // for small cuts, the edges at each node
	k       int64
	cut     [maskBits]int64 // of each part
	between [maskBits][maskBits]int64
	owner   []uint8 // of each node, 1 + the number of its part, or 0

	fresh []uint64 // the blocks that the last change has made
	stack []uint64
	union family.Set
}

func newPacking(n int, f family.Family) *packing {
	p := &packing{family: f, owner: make([]uint8, n)}
	if small, ok := family.AsSmallCuts(f); ok {
		g := newNetwork(small)
		p.k, p.edges = g.k, g.edges
	}
	return p
}

func (p *packing) reset(work int) {
	for len(p.parts) > 0 {
		p.pop()
	}
	p.blocks, p.nu, p.work = p.blocks[:0], 0, work
}

// push adds a part that is near the given ones, and reports whether ν would rise.
// Either commit or pop must follow.
func (p *packing) push(part family.Set, near uint64) bool {
	i := len(p.parts)
	p.parts = append(p.parts, part)
	p.near = append(p.near, near)
	for rest := near; rest != 0; rest &= rest - 1 {
		p.near[bits.TrailingZeros64(rest)] |= 1 << i
	}
	for _, v := range part {
		p.owner[v] = uint8(i + 1)
	}
	if p.edges != nil {
		p.cut[i] = 0
		clear(p.between[i][:i])
		for _, v := range part {
			for _, e := range p.edges[v] {
				if j := int(p.owner[e.V]) - 1; j != i {
					p.cut[i] += e.Capacity
					if j >= 0 {
						p.between[i][j] += e.Capacity
					}
				}
			}
		}
		for j := range i {
			p.between[j][i] = p.between[i][j]
		}
	}
	p.fresh = p.fresh[:0]
	p.grow(1<<i, near, 0, p.cut[i])
	return p.rises()
}

// pop removes the last part.
func (p *packing) pop() {
	i := len(p.parts) - 1
	for _, v := range p.parts[i] {
		p.owner[v] = 0
	}
	p.parts, p.near = p.parts[:i], p.near[:i]
	for j := range p.near {
		p.near[j] &^= 1 << i
	}
}

// commit accepts the blocks that the last change made.
func (p *packing) commit(rose bool) {
	p.blocks = append(p.blocks, p.fresh...)
	if rose {
		p.nu++
	}
}

// join makes two parts near if that leaves ν as it is.
func (p *packing) join(i, j int) {
	p.near[i], p.near[j] = p.near[i]|1<<j, p.near[j]|1<<i
	p.fresh = p.fresh[:0]
	p.grow(1<<i|1<<j, p.near[i]|p.near[j], 0, p.cut[i]+p.cut[j]-2*p.between[i][j])
	rose := p.rises()
	if rose {
		p.near[i], p.near[j] = p.near[i]&^(1<<j), p.near[j]&^(1<<i)
	} else {
		p.commit(false)
	}
}

// grow collects the new blocks that hold union and none of the refused parts.
func (p *packing) grow(union, border, refused uint64, cut int64) {
	p.work--
	if p.work <= 0 {
		return
	}
	if !p.inFamily(union, cut) {
		withinUnion := func(b uint64) bool { return b&^union == 0 }
		holdsUnion := func(b uint64) bool { return union&^b == 0 }
		if !slices.ContainsFunc(p.fresh, withinUnion) && !slices.ContainsFunc(p.blocks, withinUnion) {
			p.fresh = slices.DeleteFunc(p.fresh, holdsUnion)
			p.fresh = append(p.fresh, union)
		}
		return
	}
	const inRange = maskBits - 1 // masking an index with this spares its bounds check
	for open := border &^ union &^ refused; open != 0; open &= open - 1 {
		i := bits.TrailingZeros64(open) & inRange
		larger := cut + p.cut[i]
		for rest := union; rest != 0; rest &= rest - 1 {
			larger -= 2 * p.between[i][bits.TrailingZeros64(rest)&inRange]
		}
		p.grow(union|1<<i, border|p.near[i], refused, larger)
		refused |= 1 << i
	}
}

func (p *packing) inFamily(union uint64, cut int64) bool {
	if p.edges != nil && cut > 0 { // a cut of 0 may be that of all the nodes
		return cut < p.k
	}
	p.union = p.union[:0]
	for ; union != 0; union &= union - 1 {
		p.union = append(p.union, p.parts[bits.TrailingZeros64(union)]...)
	}
	slices.Sort(p.union)
	const workOfContains = 3
	p.work -= workOfContains
	return p.family.Contains(p.union)
}

// rises reports whether a fresh block is disjoint from ν old ones. The fresh
// blocks share a part, so a packing holds at most one.
func (p *packing) rises() bool {
	return p.work <= 0 || slices.ContainsFunc(p.fresh, func(b uint64) bool { return p.packs(p.blocks, b, p.nu) })
}

// packs reports whether count disjoint blocks avoid the taken parts.
func (p *packing) packs(blocks []uint64, taken uint64, count int) bool {
	p.work--
	if count == 0 || p.work <= 0 {
		return true
	}
	from, used, smallest := len(p.stack), uint64(0), maskBits
	defer func() { p.stack = p.stack[:from] }()
	for _, b := range blocks {
		if b&taken == 0 {
			if count == 1 {
				return true
			}
			p.stack = append(p.stack, b)
			used |= b
			smallest = min(smallest, bits.OnesCount64(b))
		}
	}
	if bits.OnesCount64(used) < count*smallest {
		return false
	}
	left, first := p.stack[from:], used&-used
	for _, b := range left {
		if b&first != 0 && p.packs(left, b, count-1) {
			return true
		}
	}
	return p.packs(left, first, count)
}
