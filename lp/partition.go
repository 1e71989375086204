package lp

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"pliable/family"
)

// pool holds the partition inequalities found so far.
type pool struct {
	rows    []*row
	idle    []int // for how many scans each has been satisfied
	packing *packing
}

// A piece is a candidate part.
type piece struct {
	nodes  family.Set
	excess float64 // x(δ(nodes)) - 1
	tie    float64 // x between it and the parts chosen
	near   uint64  // the parts to which x ties it
	taken  bool    // it meets a part
}

type scoredRow struct {
	*row
	violation float64
}

// violatedPartitions returns inequalities of the pool that x violates. If it
// has few and search is set, it looks for new ones.
func (t *search) violatedPartitions(ctx context.Context, x []share, root, search bool) []*row {
	links := make([]int32, len(x))
	for i, e := range x {
		links[i] = e.index
	}
	support := t.linkSet(links)
	var found []scoredRow
	p, kept := &t.pool, 0
	for i, r := range p.rows {
		lack := float64(r.rhs)
		t.scratch = t.entries(t.scratch[:0], r, support)
		for _, e := range t.scratch {
			lack -= float64(e.Value) * x[e.Column].x
		}
		idle := p.idle[i] + 1
		if lack > -violation {
			idle = 0
		}
		if lack > worthAdding {
			found = append(found, scoredRow{r, lack})
		}
		if idle < poolPatience {
			p.rows[kept], p.idle[kept] = r, idle
			kept++
		}
	}
	p.rows, p.idle = p.rows[:kept], p.idle[:kept]
	if search && len(found) < rowsPerRound/2 {
		tries := nodePartitions
		if root {
			tries = max(rootPartitions, t.n/2)
		}
		for _, r := range t.newPartitions(ctx, x, support, tries) {
			found, p.rows, p.idle = append(found, r), append(p.rows, r.row), append(p.idle, 0)
		}
	}
	slices.SortStableFunc(found, func(a, b scoredRow) int { return cmp.Compare(b.violation, a.violation) })
	var rows []*row
	for _, r := range found[:min(len(found), max(rowsPerRound, t.n/3))] {
		rows = append(rows, r.row)
	}
	return rows
}

// pieces returns the candidate parts: single nodes, and nearly tight sets that
// are connected in x.
func (t *search) pieces(x []share, support *linkSet) []piece {
	var pieces []piece
	light := t.known.lighter(x, 1+nearlyTight)
	slices.SortStableFunc(light, func(a, b int) int { return len(t.known.sets[a]) - len(t.known.sets[b]) })
	for _, i := range light {
		if set := t.known.sets[i]; len(pieces) < 4*t.n && t.connected(set, support) {
			pieces = append(pieces, piece{nodes: set, excess: t.known.load[i] - 1})
		}
	}
	for v := range t.n {
		p := piece{nodes: family.Set{v}, excess: -1}
		for _, a := range support.at(int32(v)) {
			p.excess += x[a.place].x
		}
		if p.excess >= nearlyTight || p.excess > -1 && p.excess < -violation {
			pieces = append(pieces, p)
		}
	}
	return pieces
}

func (t *search) connected(set family.Set, support *linkSet) bool {
	for _, v := range set[1:] {
		t.part[v] = 1
	}
	reached := append(make([]int32, 0, len(set)), int32(set[0]))
	for i := 0; i < len(reached); i++ {
		for _, a := range support.at(reached[i]) {
			if t.part[a.to] == 1 {
				t.part[a.to], reached = 0, append(reached, a.to)
			}
		}
	}
	for _, v := range set {
		t.part[v] = 0
	}
	return len(reached) == len(set)
}

// newPartitions grows partitions from random pieces.
func (t *search) newPartitions(ctx context.Context, x []share, support *linkSet, tries int) []scoredRow {
	if t.pool.packing == nil {
		t.pool.packing = newPacking(t.n, t.in.Family)
	}
	g := grower{search: t, packing: t.pool.packing, x: x, support: support, pieces: t.pieces(x, support), at: make([][]int32, t.n)}
	var seeds []int
	for i, p := range g.pieces {
		loose := false
		for _, v := range p.nodes {
			g.at[v] = append(g.at[v], int32(i))
			loose = loose || slices.ContainsFunc(support.at(int32(v)), func(a arc) bool { return isFractional(x[a.place].x) })
		}
		if loose && p.excess < nearlyTight && (len(p.nodes) == 1 || t.random.Float64() < 0.5) {
			seeds = append(seeds, i)
		}
	}
	t.random.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	var found []scoredRow
	seen := map[uint64]bool{}
	for try := 0; try < tries && len(seeds) > 0 && ctx.Err() == nil; try++ {
		chosen, lack := g.grow(seeds[try%len(seeds)])
		var hash uint64
		for _, c := range chosen {
			hash += bits.RotateLeft64(uint64(c.piece+1)*0x9e3779b97f4a7c15, 29) * uint64(2*c.piece+1)
		}
		if lack > worthAdding && !seen[hash] {
			seen[hash] = true
			if r := g.lift(chosen); r != nil {
				found = append(found, scoredRow{r, lack})
			}
		}
	}
	return found
}

// A grower builds one partition after another for the same x.
type grower struct {
	*search
	*packing
	x       []share
	support *linkSet
	pieces  []piece
	at      [][]int32 // the pieces at each node
	border  []int32   // the pieces that have been tied to a part
}

type choice struct {
	piece int
	near  uint64
}

// grow adds, with some noise, the piece that makes the inequality most violated,
// and returns the best of the partitions on the way. A new part adds 1 to the
// right side unless ν rises, and x(δ(part)) - tie to the left.
func (g *grower) grow(seed int) ([]choice, float64) {
	g.reset(packingWork)
	for _, i := range g.border {
		g.pieces[i].tie, g.pieces[i].near, g.pieces[i].taken = 0, 0, false
	}
	g.border = append(g.border[:0], int32(seed))
	bias := 0.0 // against pieces of several nodes
	if g.random.Float64() > 0.5 {
		bias = 0.3
	}
	var chosen []choice
	lack, best, length := 0.0, 0.0, 0
	for next := seed; next >= 0 && len(chosen) < mostParts && lack > best-1.5; next = g.pick(bias) {
		p := &g.pieces[next]
		rose := g.push(p.nodes, p.near)
		if g.work <= 0 {
			break
		}
		g.commit(rose)
		if lack += p.tie - p.excess; rose {
			lack--
		}
		if chosen = append(chosen, choice{next, p.near}); lack > best+violation {
			best, length = lack, len(chosen)
		}
		g.take(p, len(chosen)-1)
	}
	return chosen[:length], best
}

// take updates the pieces around the new part number i.
func (g *grower) take(p *piece, i int) {
	touch := func(v int32, update func(q *piece)) {
		for _, j := range g.at[v] {
			q := &g.pieces[j]
			if q.near == 0 && !q.taken {
				g.border = append(g.border, j)
			}
			update(q)
		}
	}
	for _, v := range p.nodes {
		touch(int32(v), func(q *piece) { q.taken = true })
	}
	for _, v := range p.nodes {
		for _, a := range g.support.at(int32(v)) {
			touch(a.to, func(q *piece) { q.tie, q.near = q.tie+g.x[a.place].x, q.near|1<<i })
		}
	}
}

// pick returns the most promising piece, or -1.
func (g *grower) pick(bias float64) int {
	type option struct {
		piece int
		gain  float64
	}
	var options [lookAhead]option
	count := 0
	for _, i := range g.border {
		p := &g.pieces[i]
		if p.taken {
			continue
		}
		o := option{int(i), p.tie - p.excess + growthNoise*g.random.Float64() - bias*float64(min(len(p.nodes)-1, 1))}
		at := count
		for ; at > 0 && options[at-1].gain < o.gain; at-- {
			if at < lookAhead {
				options[at] = options[at-1]
			}
		}
		if at < lookAhead {
			options[at], count = o, min(count+1, lookAhead)
		}
	}
	best := option{-1, -2}
	for _, o := range options[:count] {
		if o.gain <= best.gain {
			break
		}
		if g.push(g.pieces[o.piece].nodes, g.pieces[o.piece].near) {
			o.gain--
		}
		if g.pop(); o.gain > best.gain {
			best = o
		}
	}
	return best.piece
}

// lift makes the row of a partition. So far only parts that x ties are near;
// it adds the other pairs that leave ν as it is, cheapest first.
func (g *grower) lift(chosen []choice) *row {
	g.reset(4 * packingWork)
	for _, c := range chosen {
		g.commit(g.push(g.pieces[c.piece].nodes, c.near))
	}
	if g.work <= 0 {
		return nil
	}
	type pair struct {
		i, j    int
		reduced int64
	}
	var pairs []pair
	for i, part := range g.parts {
		for _, v := range part {
			for _, a := range g.open.at(int32(v)) {
				if j := int(g.owner[a.to]) - 1; j > i && g.near[i]>>j&1 == 0 {
					pairs = append(pairs, pair{i, j, g.reduced[g.open.links[a.place]]})
				}
			}
		}
	}
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(a.reduced, b.reduced), a.i-b.i, a.j-b.j) })
	var tried [64]uint64
	for _, p := range pairs[:min(len(pairs), liftsByPart*len(g.parts))] {
		if tried[p.i]>>p.j&1 == 0 && g.work > 0 {
			tried[p.i] |= 1 << p.j
			g.join(p.i, p.j)
		}
	}
	return &row{parts: slices.Clone(g.parts), near: slices.Clone(g.near), rhs: int32(len(g.parts) - g.nu)}
}
